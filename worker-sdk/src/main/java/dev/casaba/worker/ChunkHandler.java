package dev.casaba.worker;

/** Runs several jobs of one task together. {@link Chunk} says how each is answered. */
@FunctionalInterface
public interface ChunkHandler<S, A, R> {
  /** Runs on the slot's thread, which is interrupted only once all the jobs are cancelled. */
  void handle(S state, Chunk<A, R> chunk) throws Exception;

  /** A {@link ChunkHandler} that needs no state. */
  @FunctionalInterface
  interface Stateless<A, R> {
    /** As {@link ChunkHandler#handle}. */
    void handle(Chunk<A, R> chunk) throws Exception;
  }
}

package dev.casaba.worker;

import java.util.List;

/**
 * Wraps handlers, as for a trace or a transaction. It runs on the slot's thread, and what it throws
 * counts as thrown by the handler.
 */
@FunctionalInterface
public interface JobInterceptor {
  /** Wraps a handler of single jobs. Either proceed, throw or nack: otherwise the job fails. */
  void around(JobContext<?> job, Next next) throws Exception;

  /** Wraps a chunk handler. By default it only proceeds. */
  default void aroundChunk(List<? extends JobContext<?>> jobs, Next next) throws Exception {
    next.proceed();
  }

  /** The interceptors within this one, and then the handler. */
  @FunctionalInterface
  interface Next {
    /** Runs them, and throws what they throw, which may be a {@link Nack}. */
    void proceed() throws Exception;
  }
}

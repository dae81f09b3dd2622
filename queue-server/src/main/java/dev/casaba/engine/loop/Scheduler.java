package dev.casaba.engine.loop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Where the engine gets its threads, elapsed time and chance. With these and its store in hand, a
 * simulation can run it on one thread and repeat a run exactly.
 */
public interface Scheduler {
  /** Work that goes in turns. */
  interface Loop {
    /** Blocks until a turn has something to do. Returns false once none ever will. */
    boolean awaitWork();

    /** Whether a turn would have something to do now. */
    boolean hasWork();

    void turn();
  }

  /** Gives the loop its turns on one thread. The future completes when the loop has ended. */
  CompletableFuture<?> start(String name, Loop loop);

  /** One thread, which forgets a task that is cancelled and runs none after it is stopped. */
  ScheduledExecutorService timer(String name);

  /** Threads that reject a task when so many are waiting. */
  ExecutorService pool(String name, int threads, int mostWaiting);

  /** As {@link CompletableFuture#join}. */
  <T> T await(CompletableFuture<T> future);

  /** As {@link System#nanoTime}. */
  long nanoTime();

  /** From 0 to 1, and not for secrets. */
  double random();
}

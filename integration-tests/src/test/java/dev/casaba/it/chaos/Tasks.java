package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Threads that one thread starts and waits for. Closing interrupts those that are left. */
final class Tasks implements AutoCloseable {
  /** What a thread does. */
  interface Work {
    void run() throws Exception;
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CompletionService<Void> ended = new ExecutorCompletionService<>(threads);
  private int running;

  void start(Work work) {
    running++;
    var unused =
        ended.submit(
            () -> {
              work.run();
              return null;
            });
  }

  /** Waits a moment, and throws if one has failed. */
  void watchBriefly() throws InterruptedException, ExecutionException {
    Future<Void> one = ended.poll(5, TimeUnit.MILLISECONDS);
    if (one != null) {
      running--;
      one.get();
    }
  }

  /** Throws as soon as one fails. */
  void awaitAll() throws InterruptedException, ExecutionException {
    for (; running > 0; running--) {
      ended.take().get();
    }
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdownNow();
    assertThat(threads.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
  }
}

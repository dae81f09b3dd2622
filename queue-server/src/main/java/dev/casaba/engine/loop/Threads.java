package dev.casaba.engine.loop;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs the engine on real threads. */
public final class Threads implements Scheduler {
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);

  @Override
  public CompletableFuture<?> start(String name, Loop loop) {
    // Not a daemon, so that an application which only embeds a server stays up.
    return CompletableFuture.runAsync(
        () -> {
          while (loop.awaitWork()) {
            loop.turn();
          }
        },
        task -> new Thread(task, "casaba-" + name).start());
  }

  @Override
  public ScheduledExecutorService timer(String name) {
    var timer =
        new ScheduledThreadPoolExecutor(1, named(name), new ThreadPoolExecutor.DiscardPolicy());
    timer.setRemoveOnCancelPolicy(true);
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    return timer;
  }

  @Override
  public ExecutorService pool(String name, int threads, int mostWaiting) {
    return new ThreadPoolExecutor(
        threads, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(mostWaiting), named(name));
  }

  @Override
  public <T> T await(CompletableFuture<T> future) {
    return future.join();
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public double random() {
    return ThreadLocalRandom.current().nextDouble();
  }

  public static ThreadFactory named(String name) {
    return task -> {
      var thread = new Thread(task, "casaba-" + name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Lets what is under way finish, so that nothing uses the store once it is closed. */
  public static void stop(ExecutorService threads) {
    threads.shutdown();
    try {
      if (!threads.awaitTermination(STOP_PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        threads.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

package dev.casaba.web;

import dev.casaba.engine.loop.Threads;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * Runs HTTP exchanges, each for a limited time. The JDK's server reads and writes on these threads
 * with no timeout of its own, so a stalled client would otherwise keep one for ever.
 */
final class ExchangeThreads implements Executor, AutoCloseable {
  private static final int THREADS = 32;
  private static final int WAITING_LIMIT = 1_000;
  private static final int LIMIT_SECONDS = 30;

  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          LIMIT_SECONDS,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(WAITING_LIMIT),
          Threads.named("web"));
  private final ScheduledThreadPoolExecutor deadlines =
      new ScheduledThreadPoolExecutor(1, Threads.named("web-deadline"));

  ExchangeThreads() {
    threads.allowCoreThreadTimeOut(true);
    deadlines.setRemoveOnCancelPolicy(true);
  }

  @Override
  public void execute(Runnable exchange) {
    threads.execute(
        () -> {
          var task = new FutureTask<>(() -> runLogged(exchange), true);
          Future<?> deadline =
              deadlines.schedule(() -> task.cancel(true), LIMIT_SECONDS, TimeUnit.SECONDS);
          task.run();
          deadline.cancel(false);
        });
  }

  /** The task would keep an error to itself. */
  private static void runLogged(Runnable exchange) {
    try {
      exchange.run();
    } catch (Error e) {
      LoggerFactory.getLogger(ExchangeThreads.class).error("A web request failed", e);
    }
  }

  @Override
  public void close() {
    Threads.stop(threads);
    Threads.stop(deadlines);
  }
}

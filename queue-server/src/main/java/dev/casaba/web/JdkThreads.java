package dev.casaba.web;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * The threads that the JDK's HTTP server starts for itself. It gives no access to them, but they
 * join the group of the thread that calls it.
 */
final class JdkThreads {
  private final ThreadGroup group = new ThreadGroup("casaba-web");

  /** Runs work in the group, and waits for it. */
  @CanIgnoreReturnValue
  <T> T adopt(Callable<T> work) throws IOException {
    var task = new FutureTask<>(work);
    new Thread(group, task, "casaba-web-start").start();
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(task));
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }

  /** Covers the threads that there are now. */
  void reportFailuresTo(Thread.UncaughtExceptionHandler handler) {
    var threads = new Thread[2 * group.activeCount()];
    Arrays.stream(threads, 0, group.enumerate(threads))
        .forEach(thread -> thread.setUncaughtExceptionHandler(handler));
  }
}

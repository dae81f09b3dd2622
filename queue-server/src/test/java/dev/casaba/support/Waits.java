package dev.casaba.support;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.casaba.client.Job;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waiting for conditions, with patience enough for a loaded machine. */
public final class Waits {
  /** Set by {@code -Dcasaba.patience=SECONDS}. Tests across processes are given more. */
  public static final Duration PATIENCE = ofSeconds(Long.getLong("casaba.patience", 30));

  private Waits() {}

  /** Repeats the assertion until it holds. */
  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .pollDelay(Duration.ZERO)
        .pollInterval((polls, previous) -> ofMillis(Math.min(1 + polls, 25)))
        .atMost(PATIENCE)
        .untilAsserted(assertion);
  }

  /** The result of a job that is expected to succeed. */
  public static <R> R result(Job<R> job) {
    return job.yield(PATIENCE).orElseThrow();
  }
}

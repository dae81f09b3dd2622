package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Set;

/** Steps the store's clock, and finds the jobs that then wait for it to catch up. */
record ClockSteps(WallClock clock, StoreReader reader, Journal journal) {
  private static final int POLL_MILLIS = 500;

  void step(long seconds) throws IOException, InterruptedException {
    long from = System.nanoTime();
    clock.step(seconds);
    journal.write(new Event.Stepped(seconds, from, System.nanoTime()));
    // A later step forward would free such jobs, and hide that they were held.
    if (-seconds > PATIENCE.toSeconds()) {
      awaitJobsOfNow("before");
      awaitJobsOfNow("after");
    }
  }

  private void awaitJobsOfNow(String when) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Set<String> left = unfinishedJobs(deadline);
    while (!left.isEmpty()) {
      if (System.nanoTime() > deadline) {
        journal.write(new Event.Held(when, left));
        return;
      }
      Thread.sleep(POLL_MILLIS);
      left.retainAll(unfinishedJobs(deadline + PATIENCE.toNanos()));
    }
  }

  private Set<String> unfinishedJobs(long deadline) throws InterruptedException {
    while (true) {
      try {
        return reader.unfinishedJobs();
      } catch (SQLException restarting) {
        if (System.nanoTime() > deadline) {
          throw new AssertionError("The store cannot be read", restarting);
        }
        Thread.sleep(POLL_MILLIS);
      }
    }
  }
}

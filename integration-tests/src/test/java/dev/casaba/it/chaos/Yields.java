package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Outcome;
import dev.casaba.client.UnavailableException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Waits for jobs in the background, and writes down every outcome. */
final class Yields {
  /** A client that has so many open waits for them, which bounds the backlog. */
  private static final int MOST_OPEN = 250;

  private static final Executor SOON =
      CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS, Runnable::run);

  private final Casaba casaba;
  private final Journal journal;
  private final Semaphore room = new Semaphore(MOST_OPEN);
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  Yields(Casaba casaba, Journal journal) {
    this.casaba = casaba;
    this.journal = journal;
  }

  void follow(String job) throws InterruptedException {
    awaitRoom(1);
    ask(job);
  }

  void awaitAll() throws InterruptedException {
    awaitRoom(MOST_OPEN);
  }

  private void awaitRoom(int permits) throws InterruptedException {
    assertThat(room.tryAcquire(permits, PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("the jobs that are yielded on end")
        .isTrue();
    if (failure.get() != null) {
      throw new AssertionError("A yield failed", failure.get());
    }
  }

  private void ask(String job) {
    var unused =
        casaba
            .job(job, Plan.TASK)
            .yieldFuture(Duration.ofSeconds(20))
            .whenComplete((outcome, error) -> answered(job, outcome, error));
  }

  private void answered(String job, Outcome<String> outcome, Throwable error) {
    if (outcome instanceof Outcome.Pending || isUnavailable(error)) {
      SOON.execute(() -> ask(job));
      return;
    }
    if (error == null) {
      journal.write(new Event.Yielded(job, fate(outcome)));
    } else {
      failure.set(error);
    }
    room.release();
  }

  private static boolean isUnavailable(Throwable error) {
    return error != null
        && (error instanceof UnavailableException || isUnavailable(error.getCause()));
  }

  private static Event.Fate fate(Outcome<String> outcome) {
    String word = "";
    if (outcome instanceof Outcome.Succeeded<String> succeeded) {
      word = Padding.remove(succeeded.value());
    } else if (outcome instanceof Outcome.Failed<String> failed) {
      word = failed.error().getMessage();
    }
    return new Event.Fate(outcome.details().getState(), outcome.details().getGeneration(), word);
  }
}

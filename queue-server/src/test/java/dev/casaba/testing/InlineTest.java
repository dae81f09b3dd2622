package dev.casaba.testing;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.util.Durations;
import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Rate;
import dev.casaba.worker.Worker;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InlineTest {
  private static final Task<Integer, Integer> COUNT =
      Task.of("count", Integer.class, Integer.class);

  @AutoClose private final TestServer server = TestServer.start();
  private final JobQueue even = server.queue("even");
  private final JobQueue odd = server.queue("odd");
  private final List<Object> seen = new CopyOnWriteArrayList<>();

  @Test
  void anEnqueueReturnsWhenAllThatItLedToHasRun() {
    var countDown =
        Worker.stateless()
            .handle(
                COUNT,
                n -> {
                  if (n > 0) {
                    (n % 2 == 0 ? odd : even).async(COUNT, n - 1);
                  }
                  seen.add(n);
                  return n;
                });
    server.runInline("even", countDown);
    server.runInline("odd", countDown);

    for (int round = 0; round < 20; round++) {
      seen.clear();
      even.async(COUNT, 4);
      assertThat(seen).containsExactlyInAnyOrder(4, 3, 2, 1, 0);
    }
  }

  @Test
  void callsWorkFromTheTestFromHandlersAndFromOtherClients() {
    server.runInline("odd", Worker.stateless().handle(COUNT, n -> n + 1));
    server.runInline(
        "even",
        Worker.stateless().handle(COUNT, n -> 10 * odd.call(COUNT, n, PATIENCE).orElseThrow()));

    assertThat(even.call(COUNT, 1, PATIENCE).orElseThrow()).isEqualTo(20);
    try (var other = Casaba.connect(server.address())) {
      assertThat(other.queue("odd").call(COUNT, 2, PATIENCE).orElseThrow()).isEqualTo(3);
    }
  }

  @Test
  void retriesRunAtTheirTimesWithinOneAdvance() {
    Instant start = server.clock().instant();
    server.runInline(
        "odd",
        Worker.stateless()
            .handleJob(
                COUNT,
                job -> {
                  seen.add(Duration.between(start, server.clock().instant()));
                  throw job.retryAfter(ofMinutes(job.attempt()), "not yet");
                }));

    Job<Integer> job = odd.async(COUNT, 1, JobOptions.none().maxAttempts(4));
    assertThat(seen).hasSize(1);
    server.advance(ofHours(1));

    assertThat(seen).containsExactly(ofMinutes(0), ofMinutes(1), ofMinutes(3), ofMinutes(6));
    assertThat(job.yield(Duration.ZERO)).isInstanceOf(Outcome.Failed.class);
  }

  @Test
  void aRateIsFollowedThroughOneAdvanceAndEarlierJobsRunAtOnce() {
    var oneAMinute = Rate.newBuilder().setStarts(1).setPeriod(Durations.fromMinutes(1));
    server
        .client()
        .admin()
        .startQueue("odd", QueueSettings.newBuilder().setRate(oneAMinute).build());
    odd.asyncAll(COUNT, List.of(1, 2, 3, 4, 5));

    server.runInline("odd", Worker.stateless().handle(COUNT, n -> seen.add(n) ? n : 0));
    assertThat(seen).containsExactly(1);
    server.advance(ofMinutes(3));

    assertThat(seen).containsExactly(1, 2, 3, 4);
  }

  @Test
  void aFailedAssertionInAHandlerIsThrownByTheClose() {
    var failure = new AssertionError("wrong number");
    server.runInline(
        "odd",
        Worker.stateless()
            .handle(
                COUNT,
                n -> {
                  throw failure;
                }));
    odd.async(COUNT, 2);

    assertThatThrownBy(server::close).isSameAs(failure);
  }

  @Test
  void aFailedInitIsThrownByTheNextAssertion() {
    server.runInline("odd", Worker.init(() -> Integer.parseInt("x")).handle(COUNT, n -> n));
    odd.async(COUNT, 1);

    assertThatThrownBy(() -> server.jobs(COUNT).assertEnqueued())
        .hasMessageStartingWith("an inline worker has stopped: the worker's init failed")
        .hasRootCauseInstanceOf(NumberFormatException.class);
  }

  @Test
  void aHandlerThatNeverReturnsFailsTheTestAndIsInterrupted() {
    var stuck =
        Worker.init(() -> new CountDownLatch(1), latch -> seen.add("closed"))
            .handle(
                COUNT,
                (latch, n) -> {
                  seen.add("began");
                  latch.await();
                  return n;
                });
    var impatient = TestServer.builder().patience(Duration.ofMillis(200)).start();
    impatient.runInline("odd", stuck);
    impatient.queue("odd").async(COUNT, 1);
    eventually(() -> assertThat(seen).contains("began"));

    assertThatThrownBy(impatient::close)
        .hasMessage("Waited 200ms in vain for the inline handlers to return");
    assertThat(seen).containsExactly("began", "closed");
  }

  @Test
  void aQueueRunsOneWayAtATime() {
    var worker = Worker.stateless().handle(COUNT, n -> n);
    server.runInline("odd", worker);

    assertThatThrownBy(() -> server.drain("odd", worker))
        .hasMessage("queue 'odd' already runs its jobs inline");
    assertThatThrownBy(() -> server.runInline("odd", worker))
        .isInstanceOf(IllegalStateException.class);
  }
}

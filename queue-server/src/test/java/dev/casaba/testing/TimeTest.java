package dev.casaba.testing;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.testing.RunOutcome.FAILED;
import static dev.casaba.testing.RunOutcome.SUCCEEDED;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.v1.Credit;
import dev.casaba.v1.Hello;
import dev.casaba.v1.JobErrorKind;
import dev.casaba.v1.JobState;
import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkerServiceGrpc;
import dev.casaba.worker.Worker;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TimeTest {
  private static final Task<Void, Void> TICK =
      Task.of("tick", Void.class, Void.class).withQueue("q");
  private static final Worker<Void> IDLE = Worker.stateless().handle(TICK, none -> null);
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  @AutoClose private final TestServer server = TestServer.start();
  private final JobQueue queue = server.queue("q");
  private final CountDownLatch began = new CountDownLatch(1);
  private final CountDownLatch mayEnd = new CountDownLatch(1);
  private final Worker<Void> slow =
      Worker.stateless()
          .handle(
              TICK,
              none -> {
                began.countDown();
                mayEnd.await();
                return null;
              });

  @Test
  void aDelayEndsExactlyOnTime() {
    Job<Void> job = queue.async(TICK, null, JobOptions.none().delay(ofHours(1)));

    server.advance(ofHours(1).minusMillis(1));
    assertThat(job.get().getState()).isEqualTo(JobState.JOB_STATE_SCHEDULED);
    server.advance(ofMillis(1));
    assertThat(job.get().getState()).isEqualTo(JobState.JOB_STATE_READY);
    assertThat(server.clock().instant()).isEqualTo(START.plus(ofHours(1)));
  }

  @Test
  void everyTickMakesItsJobAtItsTime() {
    server.client().admin().setSchedule("hourly", "@hourly", TICK.job(null));

    server.advanceTo(START.plus(ofDays(1)).plusSeconds(1800));

    server.jobs(TICK).assertCount(24);
    server.jobs(TICK).dueAt(START.plus(ofHours(7))).assertCount(1);
  }

  @Test
  void aHealthyPoolKeepsItsJobForAYear() throws InterruptedException {
    server.startPool("q", slow);
    Job<Void> job = queue.async(TICK, null);
    assertThat(began.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();

    IntStream.range(0, 30).forEach(second -> server.advance(ofSeconds(1)));
    server.advance(ofDays(365));
    mayEnd.countDown();

    assertThat(job.yield(PATIENCE)).isInstanceOf(Outcome.Succeeded.class);
    assertThat(job.get().getRuns()).isOne();
  }

  @Test
  void aTimeoutInterruptsAPoolsHandler() {
    server.startPool("q", slow);
    Job<Void> job = queue.async(TICK, null, JobOptions.none().timeout(ofMinutes(5)));

    server.advance(ofMinutes(5));

    assertThat(job.yield(PATIENCE).details().getError().getKind())
        .isEqualTo(JobErrorKind.JOB_ERROR_KIND_TIMEOUT);
  }

  @Test
  void aDrainedHandlerCanTakeTooLongByAdvancing() {
    queue.async(TICK, null, JobOptions.none().timeout(ofMinutes(5)));
    var worker =
        Worker.stateless()
            .handle(
                TICK,
                none -> {
                  server.advance(ofMinutes(6));
                  return null;
                });

    assertThat(server.drain("q", worker).counts()).isEqualTo(Map.of(FAILED, 1));
  }

  @Test
  void aWorkerThatIsGoneLosesItsJob() throws Exception {
    Job<Void> job = queue.async(TICK, null);
    var channel =
        Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    WorkerServiceGrpc.newBlockingV2Stub(channel)
        .work()
        .write(
            WorkRequest.newBuilder()
                .setHello(Hello.newBuilder().setQueue("q"))
                .setCredit(Credit.newBuilder().setJobs(1))
                .build());
    eventually(() -> assertThat(job.get().getState()).isEqualTo(JobState.JOB_STATE_RUNNING));
    channel.shutdownNow();
    eventually(
        () ->
            assertThat(server.client().admin().workers())
                .allMatch(worker -> worker.getServerId().isEmpty()));

    server.advance(ofHours(1));

    assertThat(job.get().getLosses()).isOne();
    assertThat(server.drain("q", IDLE).count(SUCCEEDED)).isOne();
  }

  @Test
  void theClockDoesNotGoBack() {
    assertThatThrownBy(() -> server.advance(ofSeconds(-1))).hasMessageContaining("negative");
    assertThatThrownBy(() -> server.advanceTo(Instant.EPOCH))
        .hasMessage(
            "the clock cannot go back: it is at 2030-01-01T00:00:00Z, after 1970-01-01T00:00:00Z");
  }
}

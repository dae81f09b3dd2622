package dev.casaba.it;

import static dev.casaba.it.harness.SampleWorker.AWAIT_FILE;
import static dev.casaba.it.harness.SampleWorker.FLAKY;
import static dev.casaba.it.harness.SampleWorker.SQUARE;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Admin;
import dev.casaba.client.Casaba;
import dev.casaba.client.ConflictException;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Outcome;
import dev.casaba.client.Subscription;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.SampleWorker;
import dev.casaba.v1.Backoff;
import dev.casaba.v1.CancelResult;
import dev.casaba.v1.Event;
import dev.casaba.v1.JobErrorKind;
import dev.casaba.v1.JobEventKind;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.QueueSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each verb once, from this JVM through a server process to a worker process. */
class VerbsIT {
  @AutoClose private static final Processes processes = new Processes();
  @AutoClose private static Casaba casaba;
  private static Admin admin;

  @TempDir private static Path directory;

  @BeforeAll
  static void start() throws IOException {
    String address = processes.serve("--store", directory.resolve("store").toString()).address();
    SampleWorker.start(processes, address, "work", "pausing", "failing", "watched");
    casaba = Casaba.connect(address);
    admin = casaba.admin();
  }

  @Test
  void asyncYieldAndHarvest() {
    Job<Long> job = casaba.queue("work").async(SQUARE, 12);

    assertThat(result(casaba.job(job.id(), SQUARE))).isEqualTo(144);
    assertThat(job.harvest(PATIENCE).orElseThrow()).isEqualTo(144);
    assertThat(job.yield()).isInstanceOf(Outcome.NotFound.class);
  }

  @Test
  void batchAndCall() {
    JobQueue queue = casaba.queue("work");

    assertThat(queue.asyncAll(SQUARE, List.of(1, 2, 3)).stream().map(job -> result(job)))
        .containsExactly(1L, 4L, 9L);
    assertThat(queue.call(SQUARE, 5, PATIENCE).orElseThrow()).isEqualTo(25);
  }

  @Test
  void aDelayedJobIsPendingUntilItIsRetriedOrCancelled() {
    var later = JobOptions.none().delay(ofHours(1));
    Job<Long> hurried = casaba.queue("work").async(SQUARE, 3, later);
    Job<Long> dropped = casaba.queue("work").async(SQUARE, 4, later);
    assertThat(hurried.yield(ofMillis(50))).isInstanceOf(Outcome.Pending.class);

    admin.retry(hurried.id());

    assertThat(result(hurried)).isEqualTo(9);
    assertThat(dropped.cancel()).isEqualTo(CancelResult.CANCEL_RESULT_CANCELLED);
    assertThat(dropped.yield()).isInstanceOf(Outcome.Cancelled.class);
  }

  @Test
  void statusShowsARunningJobAndOnlyForceCancelsIt() {
    Job<Integer> job = casaba.queue("work").async(AWAIT_FILE, directory + "/never");

    eventually(
        () ->
            assertThat(admin.status("work").getWorkersList())
                .flatExtracting(worker -> worker.getJobsList())
                .extracting(held -> held.getJobId() + " " + held.getProgress().getMessage())
                .containsExactly(job.id() + " waiting"));
    assertThat(job.cancel()).isEqualTo(CancelResult.CANCEL_RESULT_IN_PROGRESS);
    job.forceCancel();
    assertThat(job.yield(PATIENCE)).isInstanceOf(Outcome.Cancelled.class);
  }

  @Test
  void aTimeoutFailsARun() {
    var brief = JobOptions.none().timeout(ofMillis(100));

    Outcome<Integer> outcome =
        casaba.queue("work").async(AWAIT_FILE, directory + "/never", brief).yield(PATIENCE);

    assertThat(outcome.details().getError().getKind())
        .isEqualTo(JobErrorKind.JOB_ERROR_KIND_TIMEOUT);
  }

  @Test
  void aSuspendedQueueHoldsItsJobsAndResumesByPriority() {
    admin.startQueueSuspended("pausing", QueueSettings.newBuilder().setMaxRunning(1).build());
    Job<Long> routine = casaba.queue("pausing").async(SQUARE, 1);
    Job<Long> urgent = casaba.queue("pausing").async(SQUARE, 2, JobOptions.none().priority(0));
    assertThat(routine.yield(ofMillis(200))).isInstanceOf(Outcome.Pending.class);

    admin.resume("pausing");

    assertThat(result(routine)).isEqualTo(1);
    assertThat(urgent.yield(Duration.ZERO).orElseThrow()).isEqualTo(4);
    assertThat(admin.suspend("pausing").getSuspended()).isTrue();
  }

  @Test
  void failuresAreRetriedAndThenDeadLettered() {
    var soon =
        Backoff.newBuilder()
            .setBase(com.google.protobuf.Duration.newBuilder().setNanos(10_000_000));
    admin.startQueue("dead");
    admin.startQueue(
        "failing",
        QueueSettings.newBuilder()
            .setMaxAttempts(3)
            .setBackoff(soon)
            .setDeadLetterQueue("dead")
            .build());

    assertThat(result(casaba.queue("failing").async(FLAKY, 3))).isEqualTo(3);

    var exhausted = casaba.queue("failing").call(FLAKY, 4, PATIENCE).details();
    assertThat(exhausted.getQueue()).isEqualTo("dead");
    assertThat(exhausted.getError().getMessage()).isEqualTo("attempt 3 failed");
  }

  @Test
  void filterMoveAndDelete() {
    List<Job<Long>> jobs = casaba.queue("parked").asyncAll(SQUARE, List.of(1, 2, 30, 40));
    var large = JobFilter.newBuilder().setQueue("parked").setWhere("args > 10").build();
    assertThat(admin.filter(large).map(job -> job.getId()))
        .containsExactly(jobs.get(2).id(), jobs.get(3).id());

    admin.move(jobs.get(0).id(), "work");
    admin.delete(jobs.get(1).id());
    assertThat(admin.select(large).move("work").getChanged()).isEqualTo(2);

    assertThat(result(jobs.get(0))).isEqualTo(1);
    assertThat(jobs.get(1).yield()).isInstanceOf(Outcome.NotFound.class);
    assertThat(result(jobs.get(3))).isEqualTo(1600);
  }

  @Test
  void watchFollowsAJob() throws Exception {
    admin.startQueue("watched");
    try (Subscription<Event> events = casaba.queue("watched").watch()) {
      casaba.queue("watched").async(SQUARE, 2);

      assertThat(events.stream().limit(3).map(event -> event.getJob().getKind()))
          .containsExactly(
              JobEventKind.JOB_EVENT_KIND_ENQUEUED,
              JobEventKind.JOB_EVENT_KIND_STARTED,
              JobEventKind.JOB_EVENT_KIND_FINISHED);
    }
  }

  @Test
  void aQueueStartsIsUpdatedStopsAndIsDeleted() {
    admin.startQueue("brief");
    admin.updateQueue("brief", QueueSettings.newBuilder().setMaxAttempts(7).build());
    assertThat(admin.queue("brief").getSettings().getMaxAttempts()).isEqualTo(7);
    casaba.queue("brief").async(SQUARE, 1);

    admin.stopQueue("brief");
    assertThatThrownBy(() -> casaba.queue("brief").async(SQUARE, 2))
        .isInstanceOf(ConflictException.class);

    assertThat(admin.forceDeleteQueue("brief")).isEqualTo(1);
    assertThat(admin.queues().map(queue -> queue.getName())).doesNotContain("brief");
  }
}

package dev.casaba.client;

import static dev.casaba.client.LiveServer.DOUBLE;
import static dev.casaba.client.LiveServer.FAIL;
import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.v1.DependencyOutcome;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Batches, workflows, groups, and the verbs over many jobs. */
class BatchTest {
  @RegisterExtension static final LiveServer server = new LiveServer();
  private static final JobOptions NONE = JobOptions.none();

  private final Casaba casaba = server.casaba();
  private final JobQueue queue = server.newQueue();
  private final Task<Integer, Integer> twice = DOUBLE.withQueue(queue.name());
  private final JobFilter inQueue = JobFilter.newBuilder().setQueue(queue.name()).build();

  @Test
  void handlesComeInOrder() {
    server.work(queue);

    assertThat(queue.asyncAll(DOUBLE, List.of(1, 2, 3)))
        .extracting(job -> job.yield(PATIENCE).orElseThrow())
        .containsExactly(2, 4, 6);
    assertThat(queue.asyncAll(DOUBLE, List.of())).isEmpty();
  }

  @Test
  void aBatchIsAllOrNoneAndSafeToSubmitAgain() {
    Batch cyclic =
        queue.batch().add(DOUBLE.job(1)).add(DOUBLE.job(2).with(NONE.label("a").after("a")));
    assertThatThrownBy(cyclic::submit).isInstanceOf(InvalidRequestException.class);

    Batch batch = queue.batch().add(DOUBLE.job(1)).add(FAIL.job("x"));
    assertThat(batch.submit().jobs()).isEqualTo(batch.submitFuture().join().jobs());

    assertThat(casaba.admin().filter(inQueue)).hasSize(2);
    assertThatThrownBy(() -> batch.add(DOUBLE.job(3))).hasMessageContaining("has been submitted");
    assertThatThrownBy(() -> queue.batch().add(DOUBLE.job(1).with(NONE.requestId("r"))))
        .hasMessageContaining("give it to the batch");
  }

  @Test
  void aWorkflowPassesOutcomesOnAndCancelsWhatFollowsAFailure() {
    NewJob<Integer> cleanup = twice.job(3).with(NONE.after("good", "bad").runRegardless());
    NewJob<Integer> doomed = twice.job(4).with(NONE.after("bad"));
    Submitted flow =
        casaba
            .newWorkflow("flow")
            .add(twice.job(1).with(NONE.label("good")))
            .add(FAIL.job("x").in(queue.name()).with(NONE.label("bad")))
            .add(cleanup)
            .add(doomed)
            .callback(twice.job(5))
            .submit();
    server.work(queue);

    assertThat(flow.group().callback(twice).orElseThrow().yield(PATIENCE).orElseThrow())
        .isEqualTo(10);
    assertThat(flow.job(doomed).yield()).isInstanceOf(Outcome.Cancelled.class);
    assertThat(flow.job(cleanup).dependency("good", DOUBLE).orElseThrow().orElseThrow())
        .isEqualTo(2);
    assertThat(flow.job(cleanup).dependencies())
        .extracting(DependencyOutcome::getLabel)
        .containsExactlyInAnyOrder("good", "bad");
  }

  @Test
  void aGroupIsFilledOverManyRequestsAndThenSealed() {
    server.work(queue);
    JobGroup group = casaba.newGroup("import").callback(twice.job(0)).submit().group();
    for (int i = 0; i < 3; i++) {
      casaba
          .group(group.id())
          .batch()
          .add(twice.job(i))
          .submit()
          .jobs()
          .get(0)
          .yield(PATIENCE)
          .orElseThrow();
    }
    Job<Integer> callback = group.callback(twice).orElseThrow();
    assertThat(callback.get().getState()).isEqualTo(JobState.JOB_STATE_BLOCKED);

    group.seal();

    assertThat(callback.yield(PATIENCE).orElseThrow()).isZero();
    assertThat(group.get().getSucceeded()).isEqualTo(3);
    assertThatThrownBy(() -> group.batch().add(twice.job(9)).submit())
        .isInstanceOf(ConflictException.class);
  }

  @Test
  void filtersAndBulkVerbsRunThroughAllPages() {
    queue.asyncAll(DOUBLE, IntStream.range(0, 2500).boxed().toList());
    Admin admin = casaba.admin();
    List<Long> progress = new ArrayList<>();

    assertThat(admin.filter(inQueue).count()).isEqualTo(2500);
    assertThat(
            admin
                .select(inQueue.toBuilder().setWhere("args >= 100").build())
                .onProgress(sum -> progress.add(sum.getChanged()))
                .cancel()
                .getChanged())
        .isEqualTo(2400);
    assertThat(progress).hasSizeGreaterThan(1).isSorted();
    assertThat(admin.status(queue.name()).getCounts().getReady()).isEqualTo(100);
    assertThatThrownBy(() -> admin.select(JobFilter.getDefaultInstance()).delete())
        .isInstanceOf(InvalidRequestException.class);
  }
}

package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.FAILED;
import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertBadArgument;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_NOT_A_DEAD_LETTER;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_STOPPED;
import static dev.casaba.v1.WaitReason.WAIT_REASON_NO_WORKER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.BulkResult;
import dev.casaba.v1.CancelJobsRequest;
import dev.casaba.v1.DeleteJobsRequest;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.MoveJobsRequest;
import dev.casaba.v1.PreviewJobsRequest;
import dev.casaba.v1.RedriveJobsRequest;
import dev.casaba.v1.RetryJobsRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dead letters' way back, and what a bulk verb would do. */
class RedriveTest extends Behaviour {
  private String deadLetterOf(String queue) {
    start(queue, settings().setDeadLetterQueue("dead"));
    return finish(async(job(queue)), fail("boom"));
  }

  private BulkResult preview(PreviewJobsRequest.Builder request) {
    return admin().previewJobs(request.build()).getResult();
  }

  @Test
  void aDeadLetterGoesBackEvenAfterARetryHasStrandedIt() {
    String id = deadLetterOf(QUEUE);
    assertThat(get(id)).returns("dead", Job::getQueue).returns(QUEUE, Job::getOriginQueue);
    assertThat(retry(id).getWait().getReason()).isEqualTo(WAIT_REASON_NO_WORKER);

    assertThat(redrive(id))
        .returns(QUEUE, Job::getQueue)
        .returns(READY, Job::getState)
        .returns("", Job::getOriginQueue);
    assertRefused(ERROR_REASON_NOT_A_DEAD_LETTER, () -> redrive(id), id);
  }

  @Test
  void oneThatCannotGoBackStaysAsItIs() {
    String id = deadLetterOf(QUEUE);
    stop(QUEUE);

    assertRefused(ERROR_REASON_QUEUE_STOPPED, () -> redrive(id));
    assertThat(get(id)).returns(FAILED, Job::getState).returns(QUEUE, Job::getOriginQueue);
  }

  @Test
  void inBulkEachGoesToItsOwnQueueAsThePreviewSaid() {
    List<String> ids = List.of(deadLetterOf("a"), deadLetterOf("b"), async(job("dead")));
    worker("a", 0);
    var request =
        RedriveJobsRequest.newBuilder()
            .setSelection(
                JobSelection.newBuilder().setFilter(JobFilter.newBuilder().setQueue("dead")));

    BulkResult preview = preview(PreviewJobsRequest.newBuilder().setRedrive(request));
    assertCounts("dead", counted().setFailed(2).setReady(1));
    BulkResult result = admin().redriveJobs(request.build()).getResult();

    assertThat(ids).map(id -> get(id).getQueue()).containsExactly("a", "b", "dead");
    assertThat(result)
        .returns(counted().setFailed(2).build(), BulkResult::getChangedByState)
        .returns(1L, BulkResult::getSkipped)
        .returns(List.of("b"), BulkResult::getQueuesWithoutWorkersList);
    assertThat(preview.toBuilder().clearSkipReason().build())
        .isEqualTo(result.toBuilder().clearSkipReason().build());
  }

  @Test
  void thePreviewOfAMoveToAStoppedQueueIsRefusedAsTheMoveIs() {
    async(job());
    async(job("stopped"));
    stop("stopped");
    var move =
        MoveJobsRequest.newBuilder()
            .setSelection(JobSelection.newBuilder().setFilter(inQueue()))
            .setToQueue("stopped");

    assertRefused(ERROR_REASON_QUEUE_STOPPED, () -> admin().moveJobs(move.build()));
    assertRefused(
        ERROR_REASON_QUEUE_STOPPED, () -> preview(PreviewJobsRequest.newBuilder().setMove(move)));
  }

  @Test
  void aPreviewCountsAlikeFromTheCountsAndFromTheJobs() {
    finish(async(job()), ack());
    finish(async(job()), fail("boom"));
    async(job().setDelay(seconds(60)));
    async(copies(3, job()));
    worker(1).take();

    for (JobFilter.Builder filter :
        List.of(inQueue(), JobFilter.newBuilder().setWhere("true"), JobFilter.newBuilder())) {
      var jobs = JobSelection.newBuilder().setFilter(filter).setAll(true);
      var verb = PreviewJobsRequest.newBuilder();
      assertThat(preview(verb.setRetry(RetryJobsRequest.newBuilder().setSelection(jobs))))
          .returns(
              counted().setSucceeded(1).setFailed(1).setScheduled(1).build(),
              BulkResult::getChangedByState)
          .returns(3L, BulkResult::getSkipped);
      assertThat(
              preview(verb.setCancel(CancelJobsRequest.newBuilder().setSelection(jobs)))
                  .getChanged())
          .isEqualTo(3);
      assertThat(
              preview(
                      verb.setCancel(
                          CancelJobsRequest.newBuilder().setSelection(jobs).setForce(true)))
                  .getChanged())
          .isEqualTo(4);
      assertThat(
              preview(
                      verb.setMove(
                          MoveJobsRequest.newBuilder().setSelection(jobs).setToQueue(QUEUE)))
                  .getChanged())
          .isZero();
      assertThat(
              preview(verb.setDelete(DeleteJobsRequest.newBuilder().setSelection(jobs)))
                  .getChanged())
          .isEqualTo(5);
    }
    assertCounts(counted().setSucceeded(1).setFailed(1).setScheduled(1).setReady(2).setRunning(1));
    assertBadArgument(() -> preview(PreviewJobsRequest.newBuilder()), "verb");
  }
}

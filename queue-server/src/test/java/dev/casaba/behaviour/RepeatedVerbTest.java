package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.byName;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.named;
import static dev.casaba.behaviour.Messages.ref;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_REQUEST_ID_REUSED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.CancelRequest;
import dev.casaba.v1.CancelResponse;
import dev.casaba.v1.DeleteJobRequest;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.MoveJobRequest;
import dev.casaba.v1.MoveJobResponse;
import dev.casaba.v1.RetryJobRequest;
import dev.casaba.v1.RetryJobResponse;
import dev.casaba.v1.RetryJobsRequest;
import dev.casaba.v1.RetryJobsResponse;
import org.junit.jupiter.api.Test;

/** A verb that is sent again under its request id gets the first answer, and does nothing more. */
class RepeatedVerbTest extends Behaviour {
  @Test
  void aRetryDoesNotRerunAJobThatHasSucceededMeanwhile() {
    String id = finish(async(job()), fail("boom"));
    var retry = RetryJobRequest.newBuilder().setJob(ref(id)).setRequestId("r").build();
    RetryJobResponse first = admin().retryJob(retry);
    finish(id, ack());

    assertThat(admin().retryJob(retry)).isEqualTo(first);
    assertThat(state(id)).isEqualTo(SUCCEEDED);
  }

  @Test
  void aMoveDoesNotRerunAJobThatHasSucceededMeanwhile() {
    String id = async(job());
    var move =
        MoveJobRequest.newBuilder().setJob(ref(id)).setToQueue("other").setRequestId("m").build();
    MoveJobResponse first = admin().moveJob(move);
    finish(id, ack());

    assertThat(admin().moveJob(move)).isEqualTo(first);
    assertThat(state(id)).isEqualTo(SUCCEEDED);
  }

  @Test
  void aCancelOrDeleteByNameSparesTheNextHolder() {
    var cancel = CancelRequest.newBuilder().setJob(byName("n")).setRequestId("c").build();
    var delete = DeleteJobRequest.newBuilder().setJob(byName("n")).setRequestId("d").build();
    async(named("n"));
    CancelResponse first = jobs().cancel(cancel);
    admin().deleteJob(delete);
    String next = async(named("n"));

    assertThat(jobs().cancel(cancel)).isEqualTo(first);
    admin().deleteJob(delete);
    assertThat(state(next)).isEqualTo(READY);
  }

  @Test
  void aPageOfABulkVerbActsOnce() {
    String id = finish(async(job()), fail("boom"));
    var page =
        RetryJobsRequest.newBuilder()
            .setSelection(JobSelection.newBuilder().setFilter(inQueue()).setRequestId("p"))
            .build();
    RetryJobsResponse first = admin().retryJobs(page);
    finish(id, ack());

    assertThat(admin().retryJobs(page)).isEqualTo(first);
    assertThat(state(id)).isEqualTo(SUCCEEDED);
  }

  @Test
  void anIdCannotServeTwoRequests() {
    String id = async(job());
    admin().retryJob(RetryJobRequest.newBuilder().setJob(ref(id)).setRequestId("same").build());

    assertRefused(
        ERROR_REASON_REQUEST_ID_REUSED,
        () ->
            jobs().cancel(CancelRequest.newBuilder().setJob(ref(id)).setRequestId("same").build()));
    assertThat(state(id)).isEqualTo(READY);
  }
}

package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.CANCELLED;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Refusals.assertRefused;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.release;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_WORKER_NOT_FOUND;
import static dev.casaba.v1.RevocationReason.REVOCATION_REASON_CANCELLED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerSelection;
import dev.casaba.v1.WorkerStatus;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Draining workers, and counting their busy slots. */
class WorkerDrainTest extends Behaviour {
  private static WorkerSelection.Builder onHost(String host) {
    return WorkerSelection.newBuilder().setHost(host);
  }

  @Test
  void aDrainedWorkerGetsNoJobWhateverItsCreditUntilItIsResized() {
    var drained = worker(hello().setHost("old"), 2);
    Delivery running = drained.take(async(job()));
    worker(hello().setQueue("other").setHost("new"), 1);

    assertThat(drain(onHost("old"))).containsExactly(drained.id());
    assertThat(drained.told(WorkResponse::hasResize).getResize()).isZero();
    String next = async(job());
    assertThat(drained.listed())
        .returns(true, WorkerStatus::getDraining)
        .returns(1, WorkerStatus::getBusy);
    drained.answer(running, ack());
    drained.assertGetsNothing();
    assertThat(drained.listed().getBusy()).isZero();

    resize(onHost("old"), 1);
    drained.take(next);
    assertThat(drained.listed().getDraining()).isFalse();
    assertRefused(ERROR_REASON_WORKER_NOT_FOUND, () -> drain(onHost("typo")), "typo");
  }

  @Test
  void aWorkerThatWasDrainedWhileAwayHearsOfItWhenItResumes() {
    var away = worker(hello().setName("pool"), 1);
    away.cut();
    drain(WorkerSelection.newBuilder().setName("pool"));
    async(job());

    var back = worker(away.resuming(), 1);
    assertThat(back.told(WorkResponse::hasResize).getResize()).isZero();
    back.assertGetsNothing();
  }

  @Test
  void slotsAboveTheSizeCountAsBusyButPrefetchedJobsDoNot() {
    async(copies(6, job()));
    var worker = worker(0);
    worker.post(ScriptedWorker.window(4, 2));
    worker.take(6);
    assertThat(worker.listed())
        .returns(4, WorkerStatus::getBusy)
        .returns(6, WorkerStatus::getJobCount);

    worker.post(
        ScriptedWorker.window(1, 2).setSlots(SlotReport.newBuilder().setTotal(1).setFinishing(3)));
    eventually(
        () ->
            assertThat(worker.listed())
                .returns(1, WorkerStatus::getSlots)
                .returns(4, WorkerStatus::getBusy)
                .returns(0, WorkerStatus::getIdle));
  }

  @Test
  void aSlotIsBusyUntilItsRevocationIsAnswered() {
    var worker = worker(1);
    String id = async(job());
    Delivery delivery = worker.take(id);
    forceCancel(id);
    worker.assertRevoked(delivery, REVOCATION_REASON_CANCELLED);
    advance(GRACE);

    assertThat(state(id)).isEqualTo(CANCELLED);
    assertThat(worker.listed())
        .returns(0, WorkerStatus::getJobCount)
        .returns(1, WorkerStatus::getBusy);
    worker.answer(delivery, release());
    assertThat(worker.listed().getBusy()).isZero();
  }

  @Test
  void aBusyWorkerThatIsLostDoesNotPassForDrained() {
    var leaves = worker(hello().setHost("old"), 1);
    leaves.take(async(job()));
    var lost = worker(hello().setHost("old"), 1);
    lost.take(async(job()));
    try (var casaba = Casaba.builder().channel(channel()).build()) {
      var drain =
          CompletableFuture.supplyAsync(
              () -> casaba.admin().selectWorkers(onHost("old").build()).drain(PATIENCE));
      leaves.told(WorkResponse::hasResize);

      leaves.leave();
      lose(lost);

      assertThat(drain.join().lost()).containsExactly(lost.id());
    }
  }
}

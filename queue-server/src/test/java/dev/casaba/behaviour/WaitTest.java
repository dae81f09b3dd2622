package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.v1.WaitReason.WAIT_REASON_BACKOFF;
import static dev.casaba.v1.WaitReason.WAIT_REASON_INITIALIZING;
import static dev.casaba.v1.WaitReason.WAIT_REASON_INIT_FAILING;
import static dev.casaba.v1.WaitReason.WAIT_REASON_NOT_DUE;
import static dev.casaba.v1.WaitReason.WAIT_REASON_NO_WORKER;
import static dev.casaba.v1.WaitReason.WAIT_REASON_QUEUE_STOPPED;
import static dev.casaba.v1.WaitReason.WAIT_REASON_QUEUE_SUSPENDED;
import static dev.casaba.v1.WaitReason.WAIT_REASON_RATE_LIMIT;
import static dev.casaba.v1.WaitReason.WAIT_REASON_RUNNING_LIMIT;
import static dev.casaba.v1.WaitReason.WAIT_REASON_SLOTS_BUSY;
import static dev.casaba.v1.WaitReason.WAIT_REASON_TURN;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.Rate;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.WaitReason;
import dev.casaba.v1.WorkRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every unfinished job says why it is not running. */
class WaitTest extends Behaviour {
  private void assertWaits(String id, WaitReason reason, String words) {
    eventually(() -> assertThat(get(id).getWait().getReason()).isEqualTo(reason));
    assertThat(get(id).getWait().getMessage()).contains(words);
    assertThat(outcome(id).getWait()).isEqualTo(get(id).getWait());
  }

  private static void report(ScriptedWorker worker, int total, int initializing, String error) {
    worker.post(
        WorkRequest.newBuilder()
            .setSlots(
                SlotReport.newBuilder()
                    .setTotal(total)
                    .setInitializing(initializing)
                    .setInitError(error)));
  }

  @Test
  void aReadyJobNamesWhatHoldsItsQueueBack() {
    String id = async(job());
    assertWaits(id, WAIT_REASON_NO_WORKER, "no worker is connected");
    var worker = worker(hello().setHost("web-1"), 0);
    assertWaits(id, WAIT_REASON_NO_WORKER, "have no slots");
    report(worker, 2, 2, "");
    assertWaits(id, WAIT_REASON_INITIALIZING, "running their init");
    report(worker, 2, 2, "no database");
    assertWaits(id, WAIT_REASON_INIT_FAILING, "'web-1' is failing: 'no database'");
    report(worker, 2, 0, "");
    assertWaits(id, WAIT_REASON_TURN, "free slot");
    suspend(QUEUE);
    assertWaits(id, WAIT_REASON_QUEUE_SUSPENDED, "suspended");
    stop(QUEUE);
    assertWaits(id, WAIT_REASON_QUEUE_STOPPED, "stopped");
  }

  @Test
  void itNamesTheLimitOrTheBusySlotsAndDemandLeavesOutWhatALimitHolds() {
    List<String> ids = async(copies(5, job()));
    worker(2).take(2);
    assertThat(get(ids.get(0)).hasWait()).isFalse();
    assertWaits(ids.get(4), WAIT_REASON_SLOTS_BUSY, "2 in all");
    assertThat(status(QUEUE).getDemand()).isEqualTo(5);

    update(settings().setMaxRunning(3));
    assertThat(status(QUEUE).getDemand()).isEqualTo(3);
    update(settings().setMaxRunning(2));
    assertWaits(ids.get(4), WAIT_REASON_RUNNING_LIMIT, "limit of 2");

    update(
        settings().setRate(Rate.newBuilder().setStarts(1).setPeriod(seconds(60))),
        "rate",
        "max_running");
    assertThat(status(QUEUE).getDemand()).isEqualTo(3);
    worker(5).take();
    assertWaits(
        ids.get(4), WAIT_REASON_RATE_LIMIT, "1 per 1m until " + clock.instant().plusSeconds(60));
    assertThat(status(QUEUE).getDemand()).isEqualTo(3);
    suspend(QUEUE);
    advance(ofSeconds(60));
    assertThat(status(QUEUE).getDemand()).isEqualTo(3);
  }

  @Test
  void aJobThatIsNotDueSaysUntilWhen() {
    start(attempts(2));
    assertWaits(
        async(job().setDelay(seconds(5))),
        WAIT_REASON_NOT_DUE,
        clock.instant().plusSeconds(5).toString());
    assertWaits(
        finish(async(job()), fail("once")),
        WAIT_REASON_BACKOFF,
        clock.instant().plusSeconds(10).toString());
  }
}

package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.callOff;
import static dev.casaba.behaviour.Verdicts.fail;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.CallRequest;
import dev.casaba.v1.CallResponse;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.Retention;
import dev.casaba.v1.WorkRequest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RetentionTest extends Behaviour {
  @Test
  void successesAreKeptForADayAndTheRestForTwoWeeks() {
    Stream.of(ack(), fail("boom"), callOff()).forEach(verdict -> finish(async(job()), verdict));
    async(job());

    advance(ofDays(1).minusSeconds(1));
    assertCounts(counted().setReady(1).setSucceeded(1).setFailed(1).setCancelled(1));
    advance(ofSeconds(2));
    assertCounts(counted().setReady(1).setFailed(1).setCancelled(1));
    advance(ofDays(13));
    assertCounts(counted().setReady(1));
  }

  @Test
  void theNewestAreKeptByCount() {
    start(settings().setCancelledRetention(Retention.newBuilder().setMaxCount(2)));
    List<String> ids = async(copies(4, job()));

    for (int index : List.of(3, 0, 2, 1)) {
      cancel(ids.get(index));
      advance(ofSeconds(1));
    }

    assertThat(find(inQueue())).containsExactly(ids.get(1), ids.get(2));
  }

  @Test
  void manyArePrunedToTheCountWhateverFeaturesTheyUse() {
    start(settings().setSucceededRetention(Retention.newBuilder().setMaxCount(10)));
    async(copies(700, job()));
    async(job().setName("once"));
    List<String> newest = async(copies(700, job())).subList(690, 700);
    var worker = worker(1_401);
    var acks = WorkRequest.newBuilder();
    worker.take(1_401).forEach(held -> acks.addResults(ack().setToken(held.getToken())));
    worker.send(acks);

    sweep();

    assertThat(find(inQueue())).containsExactlyInAnyOrderElementsOf(newest);
    assertCounts(counted().setSucceeded(10));
    assertThat(enqueue(job().setName("once")).getExisting()).isFalse();
  }

  @Test
  void aShorterRetentionAppliesToJobsAlreadyKept() {
    String id = finish(async(job()), fail("boom"));
    advance(ofMinutes(2));

    update(settings().setFailedRetention(Retention.newBuilder().setMaxAge(seconds(60))));
    sweep();

    assertThat(exists(id)).isFalse();
  }

  @Test
  void aWaiterGetsAnOutcomeThatIsKeptForNoTime() {
    start(settings().setSucceededRetention(Retention.newBuilder().setMaxAge(seconds(0))));
    var worker = worker(1);
    var answers = new Feed<CallResponse, CallResponse>(List::of);
    JobServiceGrpc.newStub(channel())
        .call(CallRequest.newBuilder().setJob(job()).setTimeout(seconds(3_600)).build(), answers);

    worker.answer(worker.take(), ack("1"));
    advance(ofSeconds(1));

    assertThat(answers.items.take().getOutcome().getResult()).isEqualTo(json("1"));
    assertCounts(counted());
  }

  @Test
  void aStatelessJobLeavesListingsAndCanBeYieldedForFiveMinutes() {
    String id = async(job().setStateless(true));
    assertThat(find(inQueue())).containsExactly(id);

    finish(id, ack("1"));
    assertThat(find(inQueue())).isEmpty();
    assertThat(find(inQueue().addStates(SUCCEEDED))).isEmpty();
    assertCounts(counted());

    advance(ofMinutes(5).minusSeconds(1));
    assertThat(outcome(id).getResult()).isEqualTo(json("1"));
    advance(ofSeconds(2));
    assertThat(exists(id)).isFalse();
    assertCounts(counted());
  }
}

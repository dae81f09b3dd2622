package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.BLOCKED;
import static dev.casaba.behaviour.Messages.CANCELLED;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.RUNNING;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.keyed;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Refusals.assertBadArgument;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.release;
import static dev.casaba.behaviour.Verdicts.retryIn;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.v1.JobErrorKind.JOB_ERROR_KIND_EXPIRED;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.Delivery;
import dev.casaba.v1.Job;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.Schedule;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExpiryTest extends Behaviour {
  private static JobSpec.Builder expiring() {
    return job().setExpireAfter(seconds(30));
  }

  private void assertExpired(String id) {
    eventually(() -> assertThat(state(id)).isEqualTo(CANCELLED));
    assertThat(lastError(id).getKind()).isEqualTo(JOB_ERROR_KIND_EXPIRED);
  }

  @Test
  void aJobThatHasNotStartedIsCancelledWhateverItWaitsFor() {
    start(settings().setOrdered(true));
    String ready = async(expiring().setKey("k"));
    String behindItsKey = async(expiring().setKey("k"));
    String delayed = async(job().setDelay(seconds(10)).setExpireTime(fromNow(ofSeconds(30))));
    String dependant = async(after(async(job())).setExpireAfter(seconds(30)));
    String next = async(keyed("k"));
    String follower = async(after(ready));
    assertThat(get(ready))
        .returns(fromNow(ofSeconds(30)), Job::getExpireTime)
        .returns(now(), Job::getDueTime);

    advance(ofSeconds(29));
    assertThat(states(List.of(ready, behindItsKey, delayed, dependant)))
        .containsExactly(READY, BLOCKED, READY, BLOCKED);
    advance(ofSeconds(1));
    List.of(ready, behindItsKey, delayed, dependant).forEach(this::assertExpired);
    assertThat(states(List.of(next, follower))).containsExactly(READY, CANCELLED);

    retry(ready);
    advance(ofSeconds(60));
    assertThat(state(ready)).isEqualTo(BLOCKED);
  }

  @Test
  void aRunEndsTheExpiryButAReleaseDoesNot() {
    start(attempts(2));
    String failed = finish(async(expiring()), retryIn(60));
    String released = finish(async(expiring()), release());
    String running = async(expiring().setQueue("other"));
    var worker = worker("other", 1);
    Delivery delivery = worker.take(running);

    advance(ofSeconds(60));

    assertExpired(released);
    assertThat(states(List.of(failed, running))).containsExactly(READY, RUNNING);
    worker.answer(delivery, ack());
    assertThat(state(running)).isEqualTo(SUCCEEDED);
  }

  @Test
  void noWorkerGetsAnExpiredJobThatItsTimerHasYetToReach() {
    start(settings().setOrdered(true));
    var worker = worker(1);
    JobSpec.Builder late = keyed("k").setExpireTime(now());
    List<String> ids = async(request(late, late, keyed("k")));

    worker.take(ids.get(2));
    ids.subList(0, 2).forEach(this::assertExpired);
  }

  @Test
  void noStepOfTheClockCutsALengthShortOrDrawsItOut() {
    useAFaultyClock();
    String id = async(expiring());

    advance(ofHours(1));
    assertThat(state(id)).isEqualTo(READY);
    advance(ofHours(-5));
    assertThat(get(id).getExpireTime()).isEqualTo(fromNow(ofSeconds(30)));
  }

  @Test
  void aJobMustBeDueBeforeItExpires() {
    assertBadArgument(() -> async(expiring().setDelay(seconds(30))), "not due until");
    assertBadArgument(() -> async(job().setExpireAfter(seconds(0))), "expire_after");
    assertBadArgument(
        () ->
            schedule(
                Schedule.newBuilder()
                    .setName("s")
                    .setExpression("@daily")
                    .setJob(job().setExpireTime(now()))),
        "fixed time");
  }
}

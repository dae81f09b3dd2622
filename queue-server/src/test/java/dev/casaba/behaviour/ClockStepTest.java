package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.RETRYING;
import static dev.casaba.behaviour.Messages.SCHEDULED;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.after;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.delayed;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.keyed;
import static dev.casaba.behaviour.Messages.request;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.settings;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.behaviour.Verdicts.release;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.casaba.support.StoreKind;
import dev.casaba.v1.AsyncRequest;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Rate;
import dev.casaba.v1.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The clock is stepped by seconds and by hours, and nothing stalls or changes its order for that.
 */
class ClockStepTest extends Behaviour {
  private static final Duration HOUR = ofHours(1);

  @Test
  void aKeyGoesOnWhenItsHolderEndsAfterAStepBack() {
    start(settings().setOrdered(true));
    List<String> ids = async(copies(2, keyed("k")));

    clock.advance(ofSeconds(-2));
    cancel(ids.get(0));

    assertThat(state(ids.get(1))).isEqualTo(READY);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7_200})
  void jobsRunAsTheyArrivedWithAndWithoutAKey(int seconds) {
    start(settings().setOrdered(true));
    var keyed = new ArrayList<String>();
    var plain = new ArrayList<String>();
    for (int i = 0; i < 4; i++) {
      keyed.add(async(keyed("k")));
      plain.add(async(job("plain")));
      clock.advance(ofSeconds(i == 1 ? -seconds : 1));
    }

    assertThat(worker(1).ackNext(4)).isEqualTo(keyed);
    assertThat(worker("plain", 1).ackNext(4)).isEqualTo(plain);
  }

  @Test
  void theOrderHoldsIfTheClockGoesBackWhileNoServerRuns() {
    assumeTrue(store != StoreKind.MEMORY);
    String first = async(delayed(5));
    advance(ofSeconds(5));
    String waiting = async(job("later").setDelay(seconds(5)));
    close();
    clock.advance(HOUR.negated());
    launch();

    String second = async(job());

    assertThat(worker(1).ackNext(2)).containsExactly(first, second);
    sweep();
    advance(ofSeconds(5));
    assertThat(state(waiting)).isEqualTo(READY);
  }

  @Test
  void aJobThatHasBeenDueStaysDue() {
    var worker = worker(1);
    String parent = async(job());
    String child = async(after(parent));
    Delivery first = worker.take(parent);

    clock.advance(HOUR.negated());
    worker.answer(first, release());

    assertThat(worker.ackNext(2)).containsExactly(parent, child);
  }

  @Test
  void aDelayOrBackoffBeginsAgainAfterAStepBackAndAChosenTimeStands() {
    start(attempts(2));
    String retrying = finish(async(job()), fail("boom"));
    String delayed = async(delayed(10));
    String dated = async(job().setDueTime(fromNow(ofSeconds(10))));

    advance(HOUR.negated());
    advance(ofSeconds(9));
    assertThat(states(List.of(retrying, delayed))).containsExactly(RETRYING, SCHEDULED);
    assertThat(get(delayed).getDueTime()).isEqualTo(fromNow(ofSeconds(1)));
    advance(ofSeconds(1));

    assertThat(states(List.of(retrying, delayed, dated))).containsExactly(READY, READY, SCHEDULED);
  }

  @Test
  void aJobForAChosenTimeDoesNotTakeItsKeyEarlyAfterAStepBack() {
    start(settings().setOrdered(true));
    cancel(async(keyed("k")));
    clock.advance(HOUR.negated());
    async(keyed("k").setDueTime(fromNow(ofMinutes(30))));

    assertThat(state(async(keyed("k")))).isEqualTo(READY);
  }

  @Test
  void aRateGoesOnAfterAStepBack() {
    start(settings().setRate(Rate.newBuilder().setStarts(1).setPeriod(seconds(60))));
    List<String> ids = async(copies(3, job()));
    var worker = worker(3);
    worker.run(ids.get(0), ack());

    advance(HOUR.negated());
    worker.assertGetsNothing();
    advance(ofSeconds(61));

    worker.take(ids.get(1));
  }

  @Test
  void aLostWorkersJobsGoBackAfterAStepBack() {
    var worker = worker(1);
    String id = async(job());
    worker.take(id);
    worker.cut();

    advance(HOUR.negated());
    expire(worker, this::advance);

    assertThat(state(id)).isEqualTo(READY);
  }

  @Test
  void aRhythmGoesOnAfterAStepBackAndATimeOfDayIsNotRepeated() {
    schedule(
        Schedule.newBuilder().setName("rhythm").setExpression("*/5 * * * *").setJob(job("rhythm")));
    schedule(
        Schedule.newBuilder().setName("daily").setExpression("5 12 * * *").setJob(job("daily")));
    advance(ofMinutes(5));

    advance(ofMinutes(-20));
    for (int i = 0; i < 4; i++) {
      advance(ofMinutes(5));
    }

    assertCounts("rhythm", counted().setReady(5));
    assertCounts("daily", counted().setReady(1));
  }

  @Test
  void aRateHoldsAcrossAStepForward() {
    useAFaultyClock();
    start(settings().setRate(Rate.newBuilder().setStarts(1).setPeriod(seconds(60))));
    List<String> ids = async(copies(2, job()));
    var worker = worker(2);
    worker.run(ids.get(0), ack());

    advance(HOUR);

    worker.assertGetsNothing();
  }

  @Test
  void aRunIsNotTimedOutByAStepForward() {
    useAFaultyClock();
    var worker = worker(1);
    String id = async(job().setTimeout(seconds(60)));
    Delivery delivery = worker.take(id);

    advance(HOUR);
    worker.answer(delivery, ack());

    assertThat(state(id)).isEqualTo(SUCCEEDED);
  }

  @Test
  void aRequestIsRememberedAcrossAStepForward() {
    useAFaultyClock();
    AsyncRequest.Builder request = request(job()).setRequestId("once");
    List<String> first = async(request);

    advance(HOUR);

    assertThat(async(request)).isEqualTo(first);
  }

  @Test
  void aRequestIsRememberedAcrossAStepForwardWhileNoServerRuns() {
    assumeTrue(store != StoreKind.MEMORY);
    useAFaultyClock();
    AsyncRequest.Builder request = request(job()).setRequestId("once");
    List<String> first = async(request);
    close();
    clock.advance(HOUR);
    useAFaultyClock();
    sweep();

    assertThat(async(request)).isEqualTo(first);
  }
}

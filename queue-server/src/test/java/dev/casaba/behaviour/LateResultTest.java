package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.FAILED;
import static dev.casaba.behaviour.Messages.READY;
import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.seconds;
import static dev.casaba.behaviour.Messages.span;
import static dev.casaba.behaviour.Verdicts.ack;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.casaba.support.StoreKind;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Job;
import dev.casaba.v1.RevocationReason;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A result that was ready within the run's timeout counts, however late it arrives. */
class LateResultTest extends Behaviour {
  @Test
  void aResultIsKeptThroughARestartThatOutlastsTheTimeout() {
    assumeTrue(store != StoreKind.MEMORY);
    var worker = worker(1);
    String id = async(job().setTimeout(seconds(4)));
    Delivery delivery = worker.take(id);

    close();
    clock.advance(ofSeconds(5));
    launch();
    sweep();
    var resumed = worker(worker.resuming(delivery), 1);
    sweep();
    resumed.answer(delivery, ack("1"));

    assertThat(outcome(id).getResult()).isEqualTo(json("1"));
  }

  @Test
  void aRunThatGoesOnAfterItsWorkerIsBackStillTimesOut() {
    var worker = worker(1);
    Delivery delivery = worker.take(async(job().setTimeout(seconds(4))));
    worker.cut();
    advance(ofSeconds(5));

    var resumed = worker(worker.resuming(delivery), 1);
    advance(LEASE.dividedBy(5));

    resumed.assertRevoked(delivery, RevocationReason.REVOCATION_REASON_TIMEOUT);
  }

  @Test
  void aDeliveryThatNeverArrivedDoesNotTimeOut() {
    var worker = worker(1);
    String id = async(job().setTimeout(seconds(4)));
    worker.take(id);
    advance(ofSeconds(4));

    worker.cut();
    worker(worker.resuming(), 0);

    assertThat(get(id)).returns(READY, Job::getState).returns(0, Job::getAttempts);
  }

  @Test
  void afterARevocationTheWorkersOwnMeasureDecides() {
    useAFaultyClock();
    var worker = worker(2);
    List<String> ids = async(copies(2, job().setTimeout(span(ofMillis(500)))));
    List<Delivery> deliveries = worker.take(2);
    advance(ofMillis(500));
    worker.assertRevoked(deliveries.get(0), RevocationReason.REVOCATION_REASON_TIMEOUT);

    worker.answer(deliveries.get(0), ack().setRunTime(span(ofMillis(499))));
    worker.answer(deliveries.get(1), ack().setRunTime(span(ofMillis(501))));

    assertThat(states(ids)).containsExactly(SUCCEEDED, FAILED);
  }
}

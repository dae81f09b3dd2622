package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.SUCCEEDED;
import static dev.casaba.behaviour.Messages.copies;
import static dev.casaba.behaviour.Messages.counted;
import static dev.casaba.behaviour.Messages.inQueue;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.release;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.v1.Delivery;
import dev.casaba.v1.WorkRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Jobs that pile up behind a busy worker, which a server claims without reading them back. */
class OrderTest extends Behaviour {
  @Test
  void aLaterJobOfHigherPriorityGoesFirst() {
    var worker = worker(1);
    Delivery first = worker.take(async(job()));
    List<String> waiting = async(copies(2, job()));
    String urgent = async(job().setPriority(0));

    worker.answer(first, ack());

    assertThat(worker.ackNext(3)).containsExactly(urgent, waiting.get(0), waiting.get(1));
  }

  @Test
  void jobsThatLeftMeanwhileArePassedOver() {
    var worker = worker(1);
    Delivery first = worker.take(async(job()));
    List<String> waiting = async(copies(4, job()));
    cancel(waiting.get(0));
    move(waiting.get(1), "other");
    delete(waiting.get(2));

    worker.answer(first, ack());

    assertThat(worker.ackNext(1)).containsExactly(waiting.get(3));
    worker.assertGetsNothing();
  }

  @Test
  void aJobThatIsHandedBackKeepsItsPlaceAheadOfThoseThatWait() {
    var worker = worker(1);
    List<String> ids = async(copies(3, job()));
    Delivery first = worker.take(ids.get(0));

    worker.send(ScriptedWorker.window(0, 0).addResults(release().setToken(first.getToken())));
    worker.credit(1);

    assertThat(worker.ackNext(3)).isEqualTo(ids);
  }

  @Test
  void acksThatLeaveGapsEndOnlyTheirOwnJobs() {
    var worker = worker(120);
    async(copies(120, job()));
    List<Delivery> held = worker.take(120);
    var acked = new ArrayList<String>();

    for (IntStream part :
        List.of(
            IntStream.range(0, 30).filter(i -> i % 10 != 3),
            IntStream.range(30, 120).filter(i -> i % 2 == 0))) {
      var message = WorkRequest.newBuilder();
      part.mapToObj(held::get)
          .forEach(
              delivery -> {
                acked.add(delivery.getJobId());
                message.addResults(ack().setToken(delivery.getToken()));
              });
      worker.send(message);
    }

    assertThat(find(inQueue().addStates(SUCCEEDED))).containsExactlyInAnyOrderElementsOf(acked);
    assertCounts(counted().setSucceeded(72).setRunning(48));
  }
}

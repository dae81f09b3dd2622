package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.QUEUE;
import static dev.casaba.behaviour.Messages.attempts;
import static dev.casaba.behaviour.Messages.hello;
import static dev.casaba.behaviour.Messages.job;
import static dev.casaba.behaviour.Verdicts.ack;
import static dev.casaba.behaviour.Verdicts.fail;
import static dev.casaba.behaviour.Verdicts.moveTo;
import static dev.casaba.behaviour.Verdicts.release;
import static dev.casaba.v1.RunStatus.RUN_STATUS_FAILED;
import static dev.casaba.v1.RunStatus.RUN_STATUS_LOST;
import static dev.casaba.v1.RunStatus.RUN_STATUS_MOVED;
import static dev.casaba.v1.RunStatus.RUN_STATUS_RELEASED;
import static dev.casaba.v1.RunStatus.RUN_STATUS_RUNNING;
import static dev.casaba.v1.RunStatus.RUN_STATUS_SUCCEEDED;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.Timestamp;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Run;
import dev.casaba.v1.WorkRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each run names its worker, also after that has gone. */
class RunHistoryTest extends Behaviour {
  private ScriptedWorker on(String host) {
    return worker(hello().setHost(host).setName("pool of " + host), 1);
  }

  @Test
  void aJobTellsEveryRunWithItsWorkerAndTimes() {
    start(attempts(2));
    String id = async(job());
    var first = on("a");
    Delivery delivery = first.take(id);
    Timestamp began = now();
    assertThat(get(id).getRunHistory(0))
        .returns(RUN_STATUS_RUNNING, Run::getStatus)
        .returns(false, Run::hasEndTime);
    advance(ofSeconds(3));
    first.answer(delivery, fail("boom"));
    assertThat(get(id).getRunHistory(0))
        .returns(began, Run::getStartTime)
        .returns(now(), Run::getEndTime)
        .returns(first.id(), Run::getWorkerId);
    first.leave();
    retry(id);
    var second = on("b");
    second.take(id);
    lose(second);
    var third = on("c");
    third.run(id, ack());
    third.leave();
    restartIfTheStoreLasts();

    assertThat(get(id).getWorkerId()).isEmpty();
    assertThat(get(id).getRunHistoryList())
        .extracting(Run::getNumber, Run::getStatus, Run::getHost, Run::getWorkerName)
        .containsExactly(
            tuple(1, RUN_STATUS_FAILED, "a", "pool of a"),
            tuple(2, RUN_STATUS_LOST, "b", "pool of b"),
            tuple(3, RUN_STATUS_SUCCEEDED, "c", "pool of c"));
    List<Run> before = get(id).getRunHistoryList();
    assertThat(retry(id).getRunHistoryList()).isEqualTo(before);
  }

  @Test
  void itKeepsTheLastTwenty() {
    String id = async(job());
    var worker = on("a");
    for (int run = 1; run <= 22; run++) {
      worker.post(
          WorkRequest.newBuilder().addResults(release().setToken(worker.take(id).getToken())));
    }
    worker.run(id, moveTo("other"));

    assertThat(get(id).getRunHistoryList()).hasSize(20);
    assertThat(get(id).getRunHistory(0))
        .returns(4, Run::getNumber)
        .returns(RUN_STATUS_RELEASED, Run::getStatus);
    assertThat(get(id).getRunHistory(19))
        .returns(RUN_STATUS_MOVED, Run::getStatus)
        .returns(QUEUE, Run::getQueue);
  }
}

package dev.casaba.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.NewJob;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.testing.CasabaExtension;
import dev.casaba.testing.TestServer;
import dev.casaba.worker.Worker;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A workflow over two queues: two steps side by side, one that needs both, and one that always
 * runs.
 */
@ExtendWith(CasabaExtension.class)
class OrderWorkflowTest {
  private static final Task<String, String> RESERVE =
      Task.of("reserve", String.class, String.class).withQueue("warehouse");
  private static final Task<Integer, String> CHARGE =
      Task.of("charge", Integer.class, String.class).withQueue("office");
  private static final Task<Void, String> SHIP =
      Task.of("ship", Void.class, String.class).withQueue("warehouse");
  private static final Task<Void, String> TELL =
      Task.of("tell", Void.class, String.class).withQueue("office");

  private static final Worker<Void> WAREHOUSE =
      Worker.stateless()
          .handle(RESERVE, item -> item + " from shelf 4")
          .handleJob(SHIP, job -> job.dependency("reserve", RESERVE).orElseThrow());

  private static final Worker<Void> OFFICE =
      Worker.stateless()
          .handleJob(
              CHARGE,
              job -> {
                if (job.args() > 100) {
                  throw job.giveUp("the card was declined");
                }
                return "receipt 1";
              })
          .handleJob(
              TELL,
              job ->
                  job.dependency("ship", SHIP) instanceof Outcome.Succeeded<String> shipped
                      ? "on its way: " + shipped.value()
                      : "sorry, nothing was sent");

  private static Job<String> order(Casaba casaba, String item, int price) {
    NewJob<String> tell = TELL.job(null).with(JobOptions.none().after("ship").runRegardless());
    return casaba
        .newWorkflow("order")
        .add(RESERVE.job(item).with(JobOptions.none().label("reserve")))
        .add(CHARGE.job(price).with(JobOptions.none().label("charge")))
        .add(SHIP.job(null).with(JobOptions.none().label("ship").after("reserve", "charge")))
        .add(tell)
        .submit()
        .job(tell);
  }

  @BeforeEach
  void work(TestServer server) {
    server.runInline("warehouse", WAREHOUSE);
    server.runInline("office", OFFICE);
  }

  @Test
  void aPaidOrderShips(TestServer server) {
    assertThat(order(server.client(), "melon", 5).yield().orElseThrow())
        .isEqualTo("on its way: melon from shelf 4");
  }

  @Test
  void aDeclinedCardCancelsTheShipmentButNotTheNotice(TestServer server) {
    assertThat(order(server.client(), "piano", 9_000).yield().orElseThrow())
        .isEqualTo("sorry, nothing was sent");
    assertThat(server.jobs(SHIP).assertEnqueued().yield()).isInstanceOf(Outcome.Cancelled.class);
  }
}

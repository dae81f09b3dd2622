package dev.casaba.examples;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Task;
import dev.casaba.testing.CasabaExtension;
import dev.casaba.testing.TestServer;
import dev.casaba.v1.Step;
import dev.casaba.worker.Worker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * An order that is charged once, cools off for a day, waits for approval, and has a child print its
 * label.
 */
@ExtendWith(CasabaExtension.class)
class StepsExampleTest {
  static final Task<Integer, String> ORDER =
      Task.of("order", Integer.class, String.class).withQueue("orders");
  static final Task<String, String> LABEL = Task.of("label", String.class, String.class);

  private final Payments payments = new Payments();
  private final List<Integer> written = new ArrayList<>();

  private final Worker<Void> worker =
      Worker.stateless()
          .handle(LABEL, charge -> "label for " + charge)
          .handleJob(
              ORDER,
              job -> {
                String charge =
                    job.step("charge", String.class, () -> payments.charge(job.args(), job.id()));
                job.sleep("cooling off", ofDays(1));
                if (job.awaitSignal("approval", String.class, ofDays(3)).isEmpty()) {
                  job.step("refund", () -> payments.refund(charge));
                  return "refunded";
                }
                Job<String> label = job.spawn("label", LABEL.job(charge));
                return job.await(label).orElseThrow();
              });

  private static final class Payments {
    final List<String> calls = new CopyOnWriteArrayList<>();

    String charge(int cents, String idempotencyKey) {
      calls.add(idempotencyKey + " charged " + cents);
      return "charge-1";
    }

    void refund(String charge) {
      calls.add("refunded " + charge);
    }
  }

  @Test
  void anApprovedOrderIsChargedOnceAndGetsItsLabel(TestServer server) {
    server.runInline("orders", worker);
    Job<String> order = server.client().async(ORDER.job(500));
    server.advance(ofDays(2));
    order.signal("approval", "ops");

    assertThat(order.yield().orElseThrow()).isEqualTo("label for charge-1");
    assertThat(order.steps().map(Step::getName))
        .containsExactly("charge", "cooling off", "approval", "label");

    assertThat(payments.calls).containsExactly(order.id() + " charged 500");
  }

  @Test
  void anOrderThatNobodyApprovesIsRefunded(TestServer server) {
    server.runInline("orders", worker);
    Job<String> order = server.client().async(ORDER.job(500));
    server.advance(ofDays(4));

    assertThat(order.yield().orElseThrow()).isEqualTo("refunded");
    assertThat(payments.calls).containsExactly(order.id() + " charged 500", "refunded charge-1");
  }

  @Test
  void aLongLoopGoesOnFromItsCheckpoint(TestServer server) {
    var export = Task.of("export", Integer.class, Void.class);

    server.runInline(
        "exports",
        Worker.stateless()
            .handleJob(
                export,
                job -> {
                  for (int page = job.lastCheckpoint(Integer.class).orElse(0);
                      page < job.args();
                      page++) {
                    write(page);
                    job.checkpoint(page + 1);
                  }
                  return null;
                }));

    server.client().queue("exports").async(export, 4, JobOptions.none().maxAttempts(2));
    server.advance(ofDays(1));

    assertThat(written).containsExactly(0, 1, 2, 2, 3);
  }

  private void write(int page) throws IOException {
    written.add(page);
    if (written.size() == 3) {
      throw new IOException("the disk is full");
    }
  }
}

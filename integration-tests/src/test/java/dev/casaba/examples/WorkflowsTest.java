package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.JobGroup;
import dev.casaba.client.JobOptions;
import dev.casaba.client.NewJob;
import dev.casaba.client.Outcome;
import dev.casaba.client.Submitted;
import dev.casaba.client.Task;
import dev.casaba.worker.Worker;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The example of docs/workflows.md. */
class WorkflowsTest extends Example {
  private static final Task<String, Integer> COUNT =
      Task.of("count", String.class, Integer.class).withQueue("etl");
  private static final Task<Void, Integer> TOTAL =
      Task.of("total", Void.class, Integer.class).withQueue("etl");
  private static final Task<Void, Long> ANNOUNCE =
      Task.of("announce", Void.class, Long.class).withQueue("etl");

  @Test
  void runs() throws Exception {

    var worker =
        Worker.stateless()
            .handle(COUNT, table -> table.length())
            .handleJob(TOTAL, job -> job.dependencies(COUNT).mapToInt(Outcome::orElseThrow).sum());

    NewJob<Integer> total = TOTAL.job(null).with(JobOptions.none().after("orders", "stock"));
    Submitted report =
        casaba
            .newWorkflow("daily report")
            .add(COUNT.job("orders").with(JobOptions.none().label("orders")))
            .add(COUNT.job("stock").with(JobOptions.none().label("stock")))
            .add(total)
            .submit();

    work("etl", 2, worker);
    assertThat(report.job(total).yield(PATIENCE).orElseThrow()).isEqualTo(11);
  }

  @Test
  void aGroupCallsBack() {
    JobGroup group = casaba.newGroup("import").callback(ANNOUNCE.job(null)).submit().group();
    for (String table : List.of("users", "orders")) {
      group.batch().add(COUNT.job(table)).submit(); // as many requests as it takes
    }
    group.seal();

    work(
        "etl",
        2,
        Worker.stateless()
            .handle(COUNT, table -> table.length())
            .handle(ANNOUNCE, none -> group.get().getSucceeded()));
    assertThat(group.callback(ANNOUNCE).orElseThrow().yield(PATIENCE).orElseThrow()).isEqualTo(2);
  }
}

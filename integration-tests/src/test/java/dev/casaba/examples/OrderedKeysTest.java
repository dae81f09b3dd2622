package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.v1.QueueSettings;
import dev.casaba.worker.Worker;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The example of docs/ordered-keys.md. */
class OrderedKeysTest extends Example {
  private static final Task<Integer, Integer> POST = Task.of("post", Integer.class, Integer.class);

  @Test
  void runs() throws Exception {

    admin.startQueue("ledger", QueueSettings.newBuilder().setOrdered(true).build());
    JobQueue ledger = casaba.queue("ledger");
    var account = JobOptions.none().key("account-7");
    ledger.async(POST, 100, account);
    Job<Integer> second = ledger.async(POST, -30, account.priority(0)); // still runs second

    assertThat(second.get().getWait().getMessage()).startsWith("waits for the key 'account-7'");
    var balance = new AtomicInteger();
    work("ledger", 10, Worker.stateless().handle(POST, amount -> balance.addAndGet(amount)));
    assertThat(second.yield(PATIENCE).orElseThrow()).isEqualTo(70);
  }
}

package dev.casaba.examples;

import static dev.casaba.testing.RunOutcome.FAILED;
import static dev.casaba.testing.RunOutcome.RETRIED;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Durations;
import dev.casaba.client.Job;
import dev.casaba.client.Task;
import dev.casaba.testing.CasabaExtension;
import dev.casaba.testing.TestServer;
import dev.casaba.v1.Backoff;
import dev.casaba.v1.QueueSettings;
import dev.casaba.worker.Worker;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Retries with a backoff, a dead-letter queue, and the way back once the fault is mended. */
@ExtendWith(CasabaExtension.class)
class DeadLetterTest {
  private static final Task<String, String> DELIVER =
      Task.of("deliver", String.class, String.class);

  private final AtomicBoolean receiverIsUp = new AtomicBoolean();
  private final Worker<Void> courier =
      Worker.stateless()
          .handle(
              DELIVER,
              event -> {
                if (!receiverIsUp.get()) {
                  throw new IOException("the receiver is down");
                }
                return "delivered " + event;
              });

  @Test
  void aJobOutOfAttemptsWaitsForAnOperator(TestServer server) {
    var admin = server.client().admin();
    admin.startQueue(
        "hooks",
        QueueSettings.newBuilder()
            .setMaxAttempts(3)
            .setBackoff(Backoff.newBuilder().setBase(Durations.fromMinutes(1)))
            .setDeadLetterQueue("dead-hooks")
            .build());
    Job<String> job = server.queue("hooks").async(DELIVER, "order 7");

    assertThat(server.drain("hooks", courier).counts()).isEqualTo(Map.of(RETRIED, 1));
    server.advance(ofMinutes(1));
    assertThat(server.drain("hooks", courier).counts()).isEqualTo(Map.of(RETRIED, 1));
    server.advance(ofMinutes(2));
    assertThat(server.drain("hooks", courier).counts()).isEqualTo(Map.of(FAILED, 1));
    server.jobs(DELIVER).in("dead-hooks").assertCount(1);

    assertThat(job.get().getErrorsList()).hasSize(3);
    receiverIsUp.set(true);
    admin.move(job.id(), "hooks");
    server.drain("hooks", courier);
    assertThat(job.yield().orElseThrow()).isEqualTo("delivered order 7");
  }
}

package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Worker;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** The example of docs/workers.md. */
class ChunksTest extends Example {
  private static final Task<String, Boolean> ADD = Task.of("add", String.class, Boolean.class);

  @Test
  void runs() throws Exception {
    Set<String> index = ConcurrentHashMap.newKeySet();
    var worker =
        Worker.stateless()
            .handleChunks(
                ADD,
                100,
                ofMillis(50),
                chunk -> {
                  for (JobContext<String> job : chunk.jobs()) {
                    if (job.args().isBlank()) {
                      job.giveUp("nothing to index");
                    } else {
                      chunk.ack(job, index.add(job.args()));
                    }
                  }
                });

    List<Job<Boolean>> jobs = casaba.queue("search").asyncAll(ADD, List.of("melon", " ", "melon"));
    work("search", 1, worker);
    assertThat(jobs.get(0).yield(PATIENCE).orElseThrow()).isTrue();
    assertThat(jobs.get(1).yield(PATIENCE)).isInstanceOf(Outcome.Failed.class);
    assertThat(jobs.get(2).yield(PATIENCE).orElseThrow()).isFalse();
  }
}

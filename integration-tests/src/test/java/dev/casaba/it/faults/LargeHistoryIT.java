package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Batch;
import dev.casaba.client.Casaba;
import dev.casaba.client.InvalidRequestException;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Server;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A small request that names many stored jobs, whose errors would not fit in the heap together. */
class LargeHistoryIT {
  private static final Task<String, String> TASK = Task.of("t", String.class, String.class);
  private static final int JOBS = 5_000;

  @Test
  void itIsStoredOrRefusedAndTheServerLives() throws Exception {
    String error = "x".repeat(60_000);
    try (var processes = new Processes("-Xmx96m")) {
      Server server = processes.serve("--store", "memory");
      try (var casaba = Casaba.connect(server.address())) {
        JobQueue queue = casaba.queue("q");
        String[] ids = enqueueNamed(queue).toArray(String[]::new);
        var failing =
            Worker.stateless()
                .handleJob(
                    TASK,
                    job -> {
                      throw job.fail(error);
                    });
        try (var pool = WorkerPool.start(queue, failing)) {
          eventually(
              () -> assertThat(casaba.admin().status("q").getCounts().getFailed()).isEqualTo(JOBS));
        }

        assertThat(enqueueNamed(queue)).hasSize(JOBS).doesNotContain(ids);
        assertThatThrownBy(() -> queue.async(TASK, "", JobOptions.none().afterJobs(ids)))
            .isInstanceOf(InvalidRequestException.class)
            .hasMessageContaining("name fewer at a time");
      }
    }
  }

  private static List<String> enqueueNamed(JobQueue queue) {
    Batch batch = queue.batch();
    for (int i = 0; i < JOBS; i++) {
      batch.add(TASK.job("").with(JobOptions.none().name("n" + i).maxAttempts(1)));
    }
    return batch.submit().jobs().stream().map(Job::id).toList();
  }
}

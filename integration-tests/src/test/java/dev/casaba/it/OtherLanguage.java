package dev.casaba.it;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.casaba.client.Casaba;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Task;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A language's examples, built from the .proto files alone, exchange jobs with the Java SDKs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OtherLanguage {
  @AutoClose final Processes processes = new Processes();
  private String address;

  record Division(int dividend, int divisor) {}

  /** Makes the examples ready to run. */
  abstract void build() throws Exception;

  /** The command line of the example {@code client} or {@code worker}. */
  abstract ProcessBuilder example(String name);

  @BeforeAll
  void start() throws Exception {
    build();
    address = processes.serve("--store", "memory").address();
  }

  @Test
  void itsWorkerRunsJavasJobs() throws Exception {
    var divide = Task.of("divide", Division.class, Double.class);
    run("worker", address, "theirs");
    try (var casaba = Casaba.connect(address)) {
      JobQueue queue = casaba.queue("theirs");

      var jobs = queue.asyncAll(divide, List.of(new Division(1, 0), new Division(1, 4)));

      assertThat(jobs.get(0).yield(PATIENCE).details().getError().getMessage())
          .contains("division by zero");
      assertThat(result(jobs.get(1))).isEqualTo(0.25);
    }
  }

  @Test
  void aJavaWorkerRunsItsClientsJobs() throws Exception {
    var divide = Task.of("divide", Division.class, Integer.class);
    var worker = Worker.stateless().handle(divide, args -> args.dividend() / args.divisor());
    try (var casaba = Casaba.connect(address);
        var pool = WorkerPool.start(casaba.queue("java"), worker)) {
      Running good = run("client", address, "java", "divide", "{\"dividend\":84,\"divisor\":2}");
      Running bad = run("client", address, "java", "divide", "{\"dividend\":1,\"divisor\":0}");

      assertThat(good.awaitSuccess()).isEqualTo("42");
      assertThat(bad.awaitExit()).isEqualTo(1);
      assertThat(bad.err()).contains("FAILED", "/ by zero");
    }
  }

  /** Skips the tests if the shell command fails, except on CI. */
  final void require(String tools, String probe) throws Exception {
    if (processes.start("probe", new ProcessBuilder("sh", "-c", probe)).awaitExit() != 0) {
      String missing = getClass().getSimpleName() + " needs " + tools;
      assertThat(System.getenv("CI")).as(missing).isNotEqualTo("true");
      System.err.println("Skipped: " + missing);
      abort(missing);
    }
  }

  private Running run(String name, String... args) throws IOException {
    ProcessBuilder builder = example(name);
    builder.command().addAll(List.of(args));
    builder.environment().put("no_proxy", "127.0.0.1");
    return processes.start(name, builder);
  }
}

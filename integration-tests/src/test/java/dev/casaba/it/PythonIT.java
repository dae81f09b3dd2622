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
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Python examples, built from the .proto files alone, exchange jobs with the Java SDKs. */
class PythonIT {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Path EXAMPLES = Path.of("examples", "python").toAbsolutePath();

  @AutoClose private static final Processes processes = new Processes();
  @TempDir private static Path stubs;
  private static String address;

  record Division(int dividend, int divisor) {}

  @BeforeAll
  static void start() throws Exception {
    String probe =
        PYTHON
            + " -c 'import grpc, google.protobuf' && command -v protoc && command -v grpc_python_plugin";
    if (processes.start("probe", new ProcessBuilder("sh", "-c", probe)).awaitExit() != 0) {
      String missing = "PythonIT needs python3-grpcio, protobuf-compiler-grpc and libprotobuf-dev";
      assertThat(System.getenv("CI")).as(missing).isNotEqualTo("true");
      System.err.println("Skipped: " + missing);
      abort(missing);
    }
    var generate = new ProcessBuilder(EXAMPLES + "/generate", stubs.toString());
    processes.start("generate", generate).awaitSuccess();
    address = processes.serve("--store", "memory").address();
  }

  @Test
  void aPythonWorkerRunsJavasJobs() throws Exception {
    var divide = Task.of("divide", Division.class, Double.class);
    python("worker.py", address, "python");
    try (var casaba = Casaba.connect(address)) {
      JobQueue queue = casaba.queue("python");

      var jobs = queue.asyncAll(divide, List.of(new Division(1, 0), new Division(1, 4)));

      assertThat(jobs.get(0).yield(PATIENCE).details().getError().getMessage())
          .contains("ZeroDivisionError");
      assertThat(result(jobs.get(1))).isEqualTo(0.25);
    }
  }

  @Test
  void aJavaWorkerRunsPythonsJobs() throws Exception {
    var divide = Task.of("divide", Division.class, Integer.class);
    var worker = Worker.stateless().handle(divide, args -> args.dividend() / args.divisor());
    try (var casaba = Casaba.connect(address);
        var pool = WorkerPool.start(casaba.queue("java"), worker)) {
      Running good =
          python("client.py", address, "java", "divide", "{\"dividend\":84,\"divisor\":2}");
      Running bad =
          python("client.py", address, "java", "divide", "{\"dividend\":1,\"divisor\":0}");

      assertThat(good.awaitSuccess()).isEqualTo("42");
      assertThat(bad.awaitExit()).isEqualTo(1);
      assertThat(bad.err()).contains("FAILED", "/ by zero");
    }
  }

  private static Running python(String script, String... args) throws IOException {
    var builder = new ProcessBuilder(PYTHON, EXAMPLES.resolve(script).toString());
    builder.command().addAll(List.of(args));
    builder.environment().put("PYTHONPATH", stubs.toString());
    builder.environment().put("no_proxy", "127.0.0.1");
    return processes.start(script, builder);
  }
}

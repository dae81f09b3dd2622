package dev.casaba.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The runnable jar alone is server, worker and client, and finds its server by host name. */
class CommandIT {
  @AutoClose private static final Processes processes = new Processes();
  private static String server;

  @BeforeAll
  static void start() throws IOException {
    server =
        processes
            .serve("--store", "memory", "--strict-queues")
            .address()
            .replace("127.0.0.1", "localhost");
  }

  @Test
  void anyProgramIsAWorker() throws Exception {
    casaba("queue", "start", "shout").awaitSuccess();
    Running worker = casaba("work", "shout", "--json", "--", "tr", "a-z", "A-Z");

    String id = casaba("async", "shout", "any", "\"one\"").awaitSuccess();

    assertThat(casaba("yield", id, "--timeout", "2m").awaitSuccess()).isEqualTo("\"ONE\"");
    assertThat(casaba("filter", "shout", "--where", "args == 'one'", "--json").awaitSuccess())
        .contains(id);
    assertThat(worker.awaitLine("{")).contains(id, "\"answer\":\"ack\"");
    worker.terminate();
    worker.awaitExit();
    assertThat(casaba("workers", "list", "--json").awaitSuccess()).isEmpty();
  }

  @Test
  void aWorkerThatCannotWorkSaysWhyInOneLine() throws Exception {
    Running noQueue = casaba("work", "missing", "--", "cat");
    Running noProgram = casaba("work", "missing", "--", "no-such-program");

    assertThat(noQueue.awaitExit()).isEqualTo(5);
    assertThat(noQueue.err()).hasLineCount(1).contains("missing");
    assertThat(noProgram.awaitExit()).isEqualTo(2);
    assertThat(noProgram.err()).hasLineCount(1).contains("no-such-program");
  }

  private static Running casaba(String... args) throws IOException {
    List<String> all = new ArrayList<>(List.of(args));
    all.addAll(all.contains("--") ? all.indexOf("--") : all.size(), List.of("--server", server));
    return processes.casaba(all.toArray(String[]::new));
  }

  @Test
  void theDashboardsAddressHasItsPath() throws IOException {
    Running serve =
        processes.casaba(
            "serve",
            "--store",
            "memory",
            "--listen",
            "127.0.0.1:0",
            "--web",
            "127.0.0.1:0",
            "--web-path",
            "/ops");

    assertThat(serve.awaitLine("Its dashboard is at ")).endsWith("/ops");
    serve.kill();
  }
}

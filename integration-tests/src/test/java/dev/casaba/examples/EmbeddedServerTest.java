package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import dev.casaba.server.Dispatcher;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/embedding.md. */
class EmbeddedServerTest {
  private static final Task<String, String> GREET = Task.of("greet", String.class, String.class);

  @Test
  void runs(@TempDir Path directory) {
    var worker = Worker.stateless().handle(GREET, name -> "Hello, " + name);
    String greeting;

    try (var server = CasabaServer.inDirectory(directory).listen("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address());
        var pool = WorkerPool.start(casaba.queue("greetings"), worker)) {
      greeting = casaba.queue("greetings").call(GREET, "Ada", ofSeconds(30)).orElseThrow();
    }

    assertThat(greeting).isEqualTo("Hello, Ada");
  }

  @Test
  void aJobGoesToTheHostThatHasItsData() {
    Dispatcher nearTheData =
        (job, candidates) ->
            candidates.stream()
                .filter(worker -> worker.host().equals(job.metadata().get("host")))
                .findFirst()
                .orElse(candidates.get(0));
    CasabaServer.Builder settings = CasabaServer.inMemory().dispatcher(nearTheData);

    try (var server = settings.listen("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address());
        var north = poolOn("north", casaba);
        var south = poolOn("south", casaba)) {
      eventually(
          () ->
              assertThat(casaba.admin().workers())
                  .filteredOn(worker -> worker.getIdle() > 0)
                  .hasSize(2));
      for (String host : List.of("south", "south", "north")) {
        var job = GREET.job("Ada").in("greetings").with(JobOptions.none().metadata("host", host));
        assertThat(casaba.call(job, PATIENCE).orElseThrow()).isEqualTo(host);
      }
    }
  }

  private static WorkerPool poolOn(String host, Casaba casaba) {
    var worker = Worker.stateless().handle(GREET, name -> host);
    return WorkerPool.start(casaba.queue("greetings"), worker, PoolOptions.defaults().host(host));
  }
}

package dev.casaba.server;

import static java.time.Duration.ofSeconds;

import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.testing.TestServer;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;

/** What {@link EmbeddingTest} runs with no optional dependency on the class path. */
final class ThinApplication {
  private ThinApplication() {}

  public static void main(String[] args) {
    Task<String, String> say = Task.of("say", String.class, String.class);
    Worker<Void> echo = Worker.stateless().handle(say, word -> word);
    CasabaServer.Builder builder = CasabaServer.inMemory().listen("127.0.0.1:0").logJobs(true);

    try (var server = builder.start();
        var casaba = Casaba.connect(server.address());
        var pool = WorkerPool.start(casaba.queue("q"), echo)) {
      System.out.println(
          "embedded: " + casaba.queue("q").call(say, "hello", ofSeconds(30)).orElseThrow());
    }
    try (var server = TestServer.start()) {
      server.queue("q").async(say, "hello");
      System.out.println("test kit: " + server.drain("q", echo));
    }
    try {
      builder.web("127.0.0.1:0").start().close();
    } catch (StartException e) {
      System.out.println(e.getMessage());
    }
  }
}

package dev.casaba.it.hosts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.casaba.client.Casaba;
import dev.casaba.client.JobOptions;
import dev.casaba.client.NotFoundException;
import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import dev.casaba.testing.TestServer;
import dev.casaba.v1.JobFilter;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Uses both SDKs, the embedded server and the test kit, and prints what came of each. */
public final class HostApplication {
  record Order(int number, Optional<String> note, Instant placed) {}

  private static final Task<Order, String> SHIP = Task.of("ship", Order.class, String.class);
  private static final Order ORDER = new Order(7, Optional.of("x".repeat(1 << 20)), Instant.EPOCH);

  private HostApplication() {}

  /** Takes a directory, and a PostgreSQL URL with a schema. */
  public static void main(String[] args) throws Exception {
    Worker<Void> worker = Worker.stateless().handle(SHIP, order -> "equal " + order.equals(ORDER));
    use(CasabaServer.inDirectory(Path.of(args[0])), worker);
    use(CasabaServer.onPostgres(args[1], args[2]), worker);
    try (var kit = TestServer.start()) {
      var unused = kit.queue("orders").async(SHIP, ORDER);
      System.out.println("drained " + kit.drain("orders", worker).counts());
    }
  }

  private static void use(CasabaServer.Builder settings, Worker<Void> worker) throws Exception {
    try (var server = settings.listen("127.0.0.1:0").web("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address());
        var pool = WorkerPool.start(casaba.queue("orders"), worker)) {
      System.out.println(
          casaba
              .queue("orders")
              .call(SHIP.withDefaults(JobOptions.none().tags("a")), ORDER, Duration.ofMinutes(1))
              .orElseThrow());
      var filter =
          JobFilter.newBuilder()
              .setWhere(
                  "args.number == 7 && job.task.matches('^s') && job.enqueue_time <= now + duration('1h')");
      System.out.println("found " + casaba.admin().filter(filter.build()).count());
      try {
        var unused = casaba.admin().queue("none");
      } catch (NotFoundException e) {
        System.out.println(e.reason());
      }
      for (String page : List.of("/metrics", "/queue?name=orders")) {
        try (var body =
            URI.create(server.webUrl().orElseThrow().toString() + page).toURL().openStream()) {
          System.out.println("page " + new String(body.readAllBytes(), UTF_8).contains("orders"));
        }
      }
    }
  }
}

package dev.casaba.it.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Durations;
import dev.casaba.client.Casaba;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.support.Waits;
import dev.casaba.v1.Backoff;
import dev.casaba.v1.QueueSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A store, its servers and some workers, with a proxy on every connection between them. */
final class Cluster implements AutoCloseable {
  private static final String HEAP = "-Xmx256m";

  final Path directory;
  final Backend backend;
  final List<ServerNode> servers = new ArrayList<>();
  final List<WorkerNode> workers = new ArrayList<>();
  final Links clientLinks;

  private final Processes processes = new Processes(HEAP);
  private final Processes serverProcesses;

  /**
   * Starts only the store. Journals and data go to a new directory under {@code target/chaos}.
   *
   * @param clock the variables for the process whose clock the store goes by
   */
  Cluster(
      String title,
      Backend.Kind kind,
      int workerCount,
      Map<String, String> clock,
      String... serverOptions)
      throws IOException, SQLException {
    Path all = Files.createDirectories(Path.of("target", "chaos").toAbsolutePath());
    directory = Files.createTempDirectory(all, title + "-");
    backend = kind.open(directory.resolve("store"), clock);
    serverProcesses = new Processes(kind == Backend.Kind.EMBEDDED ? clock : Map.of(), HEAP);
    for (int i = 0; i < kind.servers; i++) {
      var options = new ArrayList<>(List.of(serverOptions));
      options.addAll(List.of("--store", backend.store(i)));
      servers.add(new ServerNode("server-" + i, serverProcesses, options));
    }
    for (int i = 0; i < workerCount; i++) {
      workers.add(new WorkerNode(i, processes, directory, Links.to(servers)));
    }
    clientLinks = Links.to(servers);
  }

  /**
   * Starts the servers, then the queues, with {@link Rules} on top of these settings, then workers.
   */
  void start(QueueSettings common) throws IOException {
    for (Node server : servers) {
      server.start();
    }
    try (var casaba = client(0).deadline(Waits.PATIENCE).build()) {
      Rules.QUEUES.forEach(queue -> casaba.admin().startQueue(queue, settings(queue, common)));
      casaba.admin().startQueue(Flows.QUEUE, settings(Flows.QUEUE, common));
    }
    for (Node worker : workers) {
      worker.start();
    }
  }

  private static QueueSettings settings(String queue, QueueSettings common) {
    QueueSettings.Builder settings =
        common.toBuilder()
            .setMaxAttempts(Rules.MAX_ATTEMPTS)
            // So many that only its handler can fail a job.
            .setMaxLosses(100)
            .setBackoff(Backoff.newBuilder().setBase(Durations.fromMillis(20)));
    if (queue.equals(Rules.ORDERED)) {
      settings.setOrdered(true);
    } else if (queue.equals(Rules.LIMITED)) {
      settings.setMaxRunning(Rules.MAX_RUNNING).setMaxRunningPerKey(Rules.MAX_RUNNING_PER_KEY);
    }
    return settings.build();
  }

  Casaba.Builder client(int firstServer) {
    return Casaba.builder().addresses(clientLinks.addresses(firstServer));
  }

  /** Starts a command that opens the store itself. */
  Running onTheStore(String command) throws IOException {
    return serverProcesses.casaba(command, "--store", backend.store(0));
  }

  List<Node> nodes() {
    return Stream.<Node>concat(servers.stream(), workers.stream()).toList();
  }

  static void assertAlive(Node node) {
    assertThat(node.process().isAlive()).as("%s lives: %s", node.name(), node.process()).isTrue();
  }

  @Override
  public void close() throws IOException {
    processes.close();
    serverProcesses.close();
    clientLinks.close();
    workers.forEach(worker -> worker.links().close());
    backend.close();
  }
}

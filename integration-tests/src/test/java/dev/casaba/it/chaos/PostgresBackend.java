package dev.casaba.it.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Proxy;
import dev.casaba.it.harness.Running;
import dev.casaba.support.Waits;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A PostgreSQL of the run's own, which each server reaches through a proxy. */
final class PostgresBackend implements Backend {
  private final Path directory;
  private final List<Proxy> links;
  private final Map<String, String> variables;
  private final String program;
  private final Processes processes = new Processes();
  private Running postmaster;
  private volatile int port = Proxy.NOWHERE;

  PostgresBackend(Path directory, Map<String, String> variables) throws IOException, SQLException {
    this.directory = directory;
    this.variables = variables;
    program = initialize(directory);
    start();
    links = Stream.generate(() -> new Proxy(() -> port)).limit(Kind.POSTGRES.servers).toList();
    assertThat(ask("SHOW fsync")).isEqualTo("on");
    assertThat(ask("SHOW synchronous_commit")).isEqualTo("on");
  }

  Proxy linkOf(int server) {
    return links.get(server);
  }

  /** An immediate stop skips the checkpoint, so the start that follows is a crash recovery. */
  void restart(boolean immediately) throws IOException, InterruptedException {
    stop(immediately);
    start();
  }

  /** Makes the data directory, and returns the program that serves it. */
  private static String initialize(Path directory) throws IOException {
    EmbeddedPostgres.builder()
        .setDataDirectory(directory)
        .setCleanDataDirectory(false)
        .setPGStartupWait(Waits.PATIENCE)
        .start()
        .close();
    String command = Files.readString(directory.resolve("postmaster.opts"));
    return command.substring(0, command.indexOf(" \""));
  }

  /** Not through the library, which cannot give the database variables. */
  private void start() throws IOException {
    int free;
    try (var socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      free = socket.getLocalPort();
    }
    var builder = new ProcessBuilder();
    if (System.getProperty("user.name").equals("root")) {
      // PostgreSQL does not run as root, so the library does this too.
      Collections.addAll(builder.command(), "unshare", "-U");
    }
    Collections.addAll(builder.command(), program, "-D", directory.toString(), "-p", "" + free);
    Collections.addAll(builder.command(), "-h", "127.0.0.1", "-k", "");
    builder.environment().putAll(variables);
    postmaster = processes.start("postgres", builder);
    Waits.eventually(() -> assertThat(postmaster.err()).contains("ready to accept connections"));
    port = free;
  }

  private void stop(boolean immediately) throws IOException, InterruptedException {
    port = Proxy.NOWHERE;
    postmaster.signal(immediately ? "QUIT" : "INT");
    postmaster.awaitExit();
  }

  @Override
  public String store(int server) {
    return "postgresql://postgres@" + linkOf(server).address() + "/postgres";
  }

  @Override
  public Connection connect() throws SQLException {
    int current = port;
    if (current == Proxy.NOWHERE) {
      throw new SQLException("the database is restarting");
    }
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + current + "/postgres?user=postgres&currentSchema=casaba");
  }

  /** Tables and indexes. The write-ahead log has a bound of its own. */
  @Override
  public long bytes() throws SQLException {
    return Long.parseLong(ask("SELECT pg_database_size(current_database())"));
  }

  private String ask(String query) throws SQLException {
    try (var connection = connect();
        var statement = connection.createStatement();
        var rows = statement.executeQuery(query)) {
      rows.next();
      return rows.getString(1);
    }
  }

  @Override
  public void close() throws IOException {
    links.forEach(Proxy::close);
    try (processes) {
      // A kill would leave its shared memory behind.
      if (postmaster.isAlive()) {
        stop(true);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

package dev.casaba.it.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Proxy;
import dev.casaba.it.harness.Running;
import dev.casaba.support.Waits;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** A PostgreSQL of the run's own, which each server reaches through a proxy. */
final class PostgresBackend implements Backend {
  private final Path directory;
  private final List<Proxy> links;
  private EmbeddedPostgres database;
  private volatile int port = Proxy.NOWHERE;

  PostgresBackend(Path directory) throws IOException, SQLException {
    this.directory = directory;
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
    port = Proxy.NOWHERE;
    long pid = Long.parseLong(Files.readAllLines(directory.resolve("postmaster.pid")).get(0));
    ProcessHandle postmaster = ProcessHandle.of(pid).orElseThrow();
    Running.signal(postmaster, immediately ? "QUIT" : "INT");
    Waits.eventually(() -> assertThat(postmaster.isAlive()).isFalse());
    database.close();
    start();
  }

  private void start() throws IOException {
    var log = Redirect.appendTo(directory.resolveSibling("postgres.log").toFile());
    database =
        EmbeddedPostgres.builder()
            .setDataDirectory(directory)
            .setCleanDataDirectory(false)
            .setServerConfig("fsync", "on")
            .setServerConfig("synchronous_commit", "on")
            .setOutputRedirector(log)
            .setErrorRedirector(log)
            .setPGStartupWait(Waits.PATIENCE)
            .start();
    port = database.getPort();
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
    database.close();
  }
}

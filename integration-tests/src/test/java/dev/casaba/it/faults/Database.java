package dev.casaba.it.faults;

import static dev.casaba.support.Waits.PATIENCE;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;

/** A PostgreSQL of a test's own, which it may restart and reconfigure. */
final class Database implements AutoCloseable {
  private final Path directory;
  private EmbeddedPostgres running;

  Database(Path directory) throws IOException {
    this.directory = directory;
    start(0);
  }

  int port() {
    return running.getPort();
  }

  static String url(int port) {
    return "postgresql://postgres@127.0.0.1:" + port + "/postgres";
  }

  Connection connect() throws SQLException {
    return running.getPostgresDatabase().getConnection();
  }

  /** Starts it again on its port and its data, after {@link #close}. */
  void reopen() throws IOException {
    start(port());
  }

  private void start(int port) throws IOException {
    running =
        EmbeddedPostgres.builder()
            .setDataDirectory(directory)
            .setCleanDataDirectory(false)
            .setPort(port)
            .setPGStartupWait(PATIENCE)
            .start();
  }

  @Override
  public void close() throws IOException {
    running.close();
  }
}

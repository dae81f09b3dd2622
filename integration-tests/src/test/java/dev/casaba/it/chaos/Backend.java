package dev.casaba.it.chaos;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** The store under a cluster. */
interface Backend extends AutoCloseable {
  /** The stores that a run can be given. */
  enum Kind {
    EMBEDDED(1),
    POSTGRES(3);

    final int servers;

    Kind(int servers) {
      this.servers = servers;
    }

    Backend open(Path directory, Map<String, String> clock) throws IOException, SQLException {
      return this == EMBEDDED
          ? new EmbeddedBackend(directory)
          : new PostgresBackend(directory, clock);
    }
  }

  /** The value of {@code --store} for one of the servers. */
  String store(int server);

  /** For reading the store without a server. */
  Connection connect() throws SQLException;

  /** The arguments of a job whose row has empty ones, as they are stored. */
  default byte[] argsApart(Connection connection, long job) throws SQLException, IOException {
    throw new AssertionError("job " + job + " has no arguments");
  }

  long bytes() throws IOException, SQLException;

  @Override
  void close() throws IOException;
}

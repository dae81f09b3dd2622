package dev.casaba.it.chaos;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.sqlite.SQLiteConfig;

/** A data directory. */
record EmbeddedBackend(Path directory) implements Backend {
  @Override
  public String store(int server) {
    return directory.toString();
  }

  /** Read-only, so that it is always a server that checkpoints the log after a kill. */
  @Override
  public Connection connect() throws SQLException {
    var config = new SQLiteConfig();
    config.setReadOnly(true);
    return config.createConnection("jdbc:sqlite:" + directory.resolve("casaba.db"));
  }

  @Override
  public byte[] argsApart(Connection connection, long job) throws SQLException, IOException {
    try (var statement = connection.createStatement();
        var row =
            statement.executeQuery(
                "SELECT args, file, position, size FROM (SELECT "
                    + job
                    + " AS id) LEFT JOIN large_args USING (id) LEFT JOIN filed_args USING (id) WHERE coalesce(args, file) IS NOT NULL")) {
      if (!row.next()) {
        return Backend.super.argsApart(connection, job);
      }
      if (row.getBytes("args") != null) {
        return row.getBytes("args");
      }
      try (var file =
          Files.newInputStream(directory.resolve("casaba-" + row.getLong("file") + ".args"))) {
        file.skipNBytes(row.getLong("position"));
        return file.readNBytes(row.getInt("size"));
      }
    }
  }

  @Override
  public long bytes() throws IOException {
    try (var files = Files.list(directory)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  @Override
  public void close() {}
}

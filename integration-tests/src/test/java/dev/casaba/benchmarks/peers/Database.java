package dev.casaba.benchmarks.peers;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.DriverManager;
import java.sql.SQLException;

/** A new database for one workload of a peer, and a pool of connections to it. */
final class Database extends HikariDataSource {
  Database(int port, String name) throws SQLException {
    String server = "jdbc:postgresql://127.0.0.1:" + port + "/";
    try (var connection = DriverManager.getConnection(server + "postgres?user=postgres");
        var statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
    }
    setJdbcUrl(server + name + "?user=postgres&reWriteBatchedInserts=true");
    setMaximumPoolSize(32);
  }

  void execute(String sql) throws SQLException {
    try (var connection = getConnection();
        var statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  boolean hasRows(String query) throws SQLException {
    try (var connection = getConnection();
        var statement = connection.createStatement();
        var rows = statement.executeQuery(query + " LIMIT 1")) {
      return rows.next();
    }
  }
}

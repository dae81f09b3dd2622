package dev.casaba.store.sqlite;

import static java.util.Objects.requireNonNull;

import dev.casaba.model.Text;
import dev.casaba.store.Migrations;
import dev.casaba.store.Sql;
import dev.casaba.store.StoreException;
import dev.casaba.store.Tables;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.function.Function;

/** Reads one commit of a data directory that a server may be using, and changes nothing. */
public final class SqliteSnapshot {
  private SqliteSnapshot() {}

  public static <T> T read(Path store, Function<Tables, T> reading) {
    try (Connection connection = SqliteBackup.connect(SqliteBackup.databaseOf(store), true)) {
      connection.setAutoCommit(false);
      var sql = new Sql(connection, new SqliteDialect());
      Migrations.requireKnown(sql);
      String damage = requireNonNull(sql.first("PRAGMA quick_check(1)", row -> row.getString(1)));
      if (!damage.equals("ok")) {
        throw StoreException.fault(
            "the database file is damaged, so restore a backup: " + Text.escape(damage));
      }
      return reading.apply(new Tables(sql, Instant::now));
    } catch (SQLException e) {
      throw new StoreException(
          StoreException.Kind.FAULT,
          "cannot read " + Text.quote(store.toString()) + ": " + e.getMessage(),
          e);
    }
  }
}

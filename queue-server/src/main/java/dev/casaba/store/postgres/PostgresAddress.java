package dev.casaba.store.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.casaba.model.Text;
import dev.casaba.store.Sql;
import dev.casaba.store.StoreException;
import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/**
 * Where a PostgreSQL store is. It may hold a password, so {@link #toString} shows only the place.
 */
public final class PostgresAddress {
  private static final Pattern LIBPQ =
      Pattern.compile(
          "postgres(?:ql)?://(?:([^:@/]*)(?::([^/]*))?@)?([^/?@]*)(?:/([^?@]*))?(\\?.*)?");
  private static final Pattern SCHEMA = Pattern.compile("(?!pg_)[a-z_][a-z0-9_]{0,62}");

  private final String jdbcUrl;
  private final Properties properties = new Properties();
  private final String schema;
  private final String place;
  private final boolean hasTimedSockets;

  public static boolean isOne(String store) {
    return Stream.of("postgres://", "postgresql://", "jdbc:postgresql:")
        .anyMatch(store::startsWith);
  }

  /**
   * Reads {@code postgresql://user:password@host:port/database?option=value} or a JDBC URL.
   *
   * @throws IllegalArgumentException if either is malformed
   */
  public PostgresAddress(String url, String schema) {
    if (!SCHEMA.matcher(schema).matches()) {
      throw new IllegalArgumentException(
          "a schema's name must be 1 to 63 lower-case letters, digits and underscores, not starting with a digit or pg_, got "
              + Text.quote(schema));
    }
    this.schema = schema;
    properties.setProperty("ApplicationName", "casaba");
    properties.setProperty("targetServerType", "primary");
    properties.setProperty("tcpKeepAlive", "true");
    properties.setProperty("connectTimeout", "5");
    properties.setProperty("prepareThreshold", "1");
    // Each sequence of a Pipeline is an entry, so this bounds what a connection keeps on the heap.
    properties.setProperty("preparedStatementCacheQueries", "256");
    // The details of an error can repeat users' arguments.
    properties.setProperty("logServerErrorDetail", "false");
    String password = System.getenv("PGPASSWORD");
    if (password != null) {
      properties.setProperty("password", password);
    }
    Matcher libpq = LIBPQ.matcher(url);
    if (libpq.matches()) {
      setDecoded("user", libpq.group(1));
      setDecoded("password", libpq.group(2));
      String query = requireNonNullElse(libpq.group(5), "");
      // A stray @ means that part of a password was taken for the place, which messages show.
      if (query.replaceAll("[?&](user|password)=[^&]*", "").contains("@")) {
        throw malformed();
      }
      String hosts = libpq.group(3).isEmpty() ? "localhost" : libpq.group(3);
      jdbcUrl = "jdbc:postgresql://" + hosts + "/" + requireNonNullElse(libpq.group(4), "") + query;
    } else {
      jdbcUrl = url;
    }
    Properties parsed = parseQuietly(jdbcUrl, properties);
    hasTimedSockets = TimedSocketFactory.suits(parsed);
    place =
        parsed.getProperty("PGHOST")
            + ":"
            + parsed.getProperty("PGPORT")
            + "/"
            + parsed.getProperty("PGDBNAME", "");
  }

  /** The driver logs a URL that it cannot read, password and all. */
  private static Properties parseQuietly(String url, Properties defaults) {
    var log = Logger.getLogger("org.postgresql");
    var level = log.getLevel();
    log.setLevel(Level.OFF);
    try {
      Properties parsed = Driver.parseURL(url, defaults);
      if (parsed == null) {
        throw malformed();
      }
      return parsed;
    } catch (IndexOutOfBoundsException driverSlip) {
      // As with an empty entry in a list of hosts.
      throw malformed();
    } finally {
      log.setLevel(level);
    }
  }

  private void setDecoded(String property, @Nullable String encoded) {
    if (encoded != null && !encoded.isEmpty()) {
      if (Pattern.compile("%(?!\\p{XDigit}{2})").matcher(encoded).find()) {
        throw malformed();
      }
      properties.setProperty(property, URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8));
    }
  }

  private static IllegalArgumentException malformed() {
    return new IllegalArgumentException(
        "the store's URL is malformed; expected postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded");
  }

  /** Drops the schema and all that is in it. */
  public void dropSchema() {
    inTransaction(
        sql -> {
          sql.script("DROP SCHEMA IF EXISTS " + quotedSchema() + " CASCADE");
          return true;
        });
  }

  String schema() {
    return schema;
  }

  /** The schema as it is written in SQL. */
  String quotedSchema() {
    return '"' + schema + '"';
  }

  /**
   * Opens a connection outside any pool.
   *
   * @param patience the longest that a read or a write waits while no byte moves
   */
  Connection connect(Duration patience) throws SQLException {
    return connect(patience, () -> false);
  }

  private Connection connect(Duration patience, BooleanSupplier isBackendBusy) throws SQLException {
    var settings = new Properties();
    settings.putAll(properties);
    settings.setProperty("socketTimeout", Long.toString(patience.toSeconds()));
    return hasTimedSockets
        ? TimedSocketFactory.connect(jdbcUrl, settings, isBackendBusy)
        : requireNonNull(new Driver().connect(jdbcUrl, settings));
  }

  /** Runs work in one transaction of its own, whose statements may take any time while they run. */
  <T> T inTransaction(Function<Sql, T> work) {
    var backend = new BusyBackend(this);
    Duration patience = hasTimedSockets ? PostgresPool.PATIENCE : Duration.ZERO;
    try (Connection connection = connect(patience, backend)) {
      backend.follow(connection);
      connection.setAutoCommit(false);
      var sql = new Sql(connection, PostgresDialect.INSTANCE);
      T result = work.apply(sql);
      sql.commit();
      return result;
    } catch (SQLException e) {
      throw unreachable(e);
    }
  }

  StoreException unreachable(SQLException cause) {
    Throwable why = cause.getCause() instanceof SQLException inner ? inner : cause;
    String reason = String.valueOf(why.getMessage());
    // The driver names only its own setting when no host takes writes.
    if (reason.contains("targetServerType")) {
      reason += "; the database is read-only";
    }
    return new StoreException(
        StoreException.Kind.UNAVAILABLE, "cannot connect to " + this + ": " + reason, cause);
  }

  @Override
  public String toString() {
    return "PostgreSQL at " + place;
  }
}

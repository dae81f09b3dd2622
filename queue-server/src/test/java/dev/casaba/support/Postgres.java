package dev.casaba.support;

import static java.time.Duration.ofMinutes;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One real PostgreSQL for the whole JVM, started on first use and stopped at exit. It syncs its
 * commits only under {@code -Dcasaba.fsync=on}, which tests across processes are given.
 */
public final class Postgres {
  private static final EmbeddedPostgres DATABASE = start();
  private static final AtomicInteger SCHEMAS = new AtomicInteger();

  private Postgres() {}

  /** In the form that a server's store option takes. */
  public static String url() {
    return "postgresql://postgres@127.0.0.1:" + DATABASE.getPort() + "/postgres";
  }

  /** A schema name that no other test has used. */
  public static String freshSchema() {
    return "test_" + SCHEMAS.incrementAndGet();
  }

  /** The options of {@code casaba serve} for an installation that no other test uses. */
  public static String[] newStore() {
    return new String[] {"--store", url(), "--schema", freshSchema()};
  }

  public static Connection connect() throws SQLException {
    return DATABASE.getPostgresDatabase().getConnection();
  }

  private static EmbeddedPostgres start() {
    String sync = System.getProperty("casaba.fsync", "off");
    try {
      return EmbeddedPostgres.builder()
          .setServerConfig("fsync", sync)
          .setServerConfig("synchronous_commit", sync)
          .setPGStartupWait(ofMinutes(2))
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

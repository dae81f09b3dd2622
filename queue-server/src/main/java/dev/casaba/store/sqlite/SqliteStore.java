package dev.casaba.store.sqlite;

import static java.util.Objects.requireNonNull;

import dev.casaba.model.Limits;
import dev.casaba.model.Text;
import dev.casaba.store.Bus;
import dev.casaba.store.Dialect;
import dev.casaba.store.LockMode;
import dev.casaba.store.Migrations;
import dev.casaba.store.Sql;
import dev.casaba.store.Store;
import dev.casaba.store.StoreException;
import dev.casaba.store.Tables;
import dev.casaba.store.Transaction;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** A store in one SQLite file in WAL mode: one writer, and readers that never hold it up. */
public final class SqliteStore implements Store {
  /** Small, because a commit that has split a page visits every page of the cache. */
  private static final int WRITER_CACHE_KIB = 3 * Limits.KIB;

  private static final int WAL_KEPT_BYTES = 64 * Limits.MIB;

  /** A checkpoint holds up one commit, but copies a page only once however often it has changed. */
  private static final int CHECKPOINT_PAGES = 4_000;

  private final DataDirectory directory;
  private final boolean durable;
  private final InstantSource clock;
  private final Dialect dialect = new SqliteDialect();
  private final ConcurrentLinkedQueue<Sql> idleReaders = new ConcurrentLinkedQueue<>();
  private final WalGuard walGuard;
  private final int formatFound;
  private @Nullable Sql writer;

  /** Opens or creates a store whose every commit is synced to disk. */
  public static SqliteStore open(Path directory, InstantSource clock) {
    return new SqliteStore(DataDirectory.open(directory), true, clock);
  }

  /** Whether a server, in any process, has the directory now. */
  public static boolean isServed(Path directory) {
    return DataDirectory.isInUse(directory);
  }

  /** A store that never syncs, and is deleted when it is closed. */
  public static SqliteStore throwaway(InstantSource clock) {
    return new SqliteStore(DataDirectory.temporary(), false, clock);
  }

  private SqliteStore(DataDirectory directory, boolean durable, InstantSource clock) {
    this.directory = directory;
    this.durable = durable;
    this.clock = clock;
    this.walGuard = new WalGuard(directory.database(), WAL_KEPT_BYTES);
    try {
      Sql sql = writer();
      boolean blank =
          sql.number("SELECT count(*) FROM sqlite_schema WHERE name = 'store_info'") == 0;
      formatFound = Migrations.apply(sql, blank, SqliteStore.class);
      sql.commit();
    } catch (StoreException e) {
      close();
      throw new StoreException(
          e.kind(),
          "cannot open " + Text.quote(directory.database().toString()) + ": " + e.getMessage(),
          e);
    }
  }

  @Override
  public int formatFound() {
    return formatFound;
  }

  @Override
  public Transaction begin(Map<String, LockMode> locks) {
    return new Writing(writer(), now());
  }

  @Override
  public <T extends @Nullable Object> T read(Function<Tables, T> reading) {
    walGuard.beforeRead();
    Sql idle = idleReaders.poll();
    Sql sql = idle != null ? idle : connect(false);
    try {
      return reading.apply(new Tables(sql, this::now));
    } finally {
      if (endQuietly(sql)) {
        idleReaders.add(sql);
      }
    }
  }

  @Override
  public void ifAskedToRepair(Runnable repair) {
    var request = new RepairRequest(requireNonNull(directory.database().getParent()));
    if (request.isOpen()) {
      repair.run();
      request.close();
    }
  }

  @Override
  public @Nullable Bus bus() {
    return null;
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MICROS);
  }

  Sql writer() {
    if (writer == null) {
      writer = connect(true);
    }
    return writer;
  }

  private Sql connect(boolean writes) {
    var config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);

    // No two threads use a connection at once, so SQLite need not lock it.
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    if (writes) {
      config.setJournalMode(SQLiteConfig.JournalMode.WAL);
      config.setSynchronous(
          durable ? SQLiteConfig.SynchronousMode.FULL : SQLiteConfig.SynchronousMode.OFF);
      config.setCacheSize(-WRITER_CACHE_KIB);
      config.setJournalSizeLimit(WAL_KEPT_BYTES);
    } else {
      config.setReadOnly(true);
    }
    try {
      Connection connection = SqliteDriver.connect(directory.database(), config);
      var sql = new Sql(connection, dialect);
      if (writes) {
        // The driver misspells the first, and only its latest versions know the second.
        // On macOS a plain fsync leaves the data in the drive's cache.
        sql.script(
            "PRAGMA fullfsync = " + durable + "; PRAGMA wal_autocheckpoint = " + CHECKPOINT_PAGES);
      }
      connection.setAutoCommit(false);
      return sql;
    } catch (SQLException e) {
      throw new StoreException(dialect.classify(e), String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Rolls back, or else closes the connection and returns false. When SQLite has already rolled
   * back by itself, as on a full disk, the driver would go on with no transaction at all.
   */
  private static boolean endQuietly(Sql sql) {
    try {
      sql.rollback();
      return true;
    } catch (StoreException e) {
      sql.close();
      return false;
    }
  }

  @Override
  public void close() {
    idleReaders.forEach(Sql::close);
    if (writer != null) {
      writer.close();
    }
    directory.close();
  }

  private final class Writing implements Transaction {
    private final Sql sql;
    private final Instant now;
    private boolean committed;

    Writing(Sql sql, Instant now) {
      this.sql = sql;
      this.now = now;
    }

    @Override
    public Tables tables() {
      return new Tables(sql, this::now);
    }

    @Override
    public Instant now() {
      return now;
    }

    @Override
    public boolean tryLock(String queue, LockMode mode) {
      return true;
    }

    @Override
    public void commit() {
      sql.commit();
      committed = true;
    }

    @Override
    public void close() {
      if (!committed && !endQuietly(sql)) {
        writer = null;
      }
    }
  }
}

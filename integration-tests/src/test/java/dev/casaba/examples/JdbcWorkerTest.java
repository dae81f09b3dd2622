package dev.casaba.examples;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.testing.RunOutcome.FAILED;
import static dev.casaba.testing.RunOutcome.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.Task;
import dev.casaba.testing.CasabaExtension;
import dev.casaba.testing.TestServer;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A stateful worker: each slot owns a database connection, and gets a new one after a failure. */
@ExtendWith(CasabaExtension.class)
class JdbcWorkerTest {
  record Transfer(String from, String to, long cents) {}

  private static final Task<Transfer, Void> TRANSFER =
      Task.of("transfer", Transfer.class, Void.class);

  @TempDir private Path directory;

  private final Worker<Connection> bank =
      Worker.init(this::connect).handleJob(TRANSFER, JdbcWorkerTest::transfer);

  private Connection connect() throws SQLException {
    Connection database =
        DriverManager.getConnection("jdbc:sqlite:" + directory.resolve("bank.db"));
    database.setAutoCommit(false);
    return database;
  }

  /** If this throws, the slot closes its connection, and SQLite rolls back what was begun. */
  private static Void transfer(Connection database, JobContext<Transfer> job) throws SQLException {
    // A job can be delivered twice. Its id, stored in the same transaction, makes a repeat
    // harmless.
    if (update(database, "INSERT INTO done VALUES (?) ON CONFLICT DO NOTHING", job.id()) == 1) {
      Transfer transfer = job.args();
      String add = "UPDATE accounts SET cents = cents + ? WHERE name = ?";
      update(database, add, transfer.cents(), transfer.to());
      update(database, add, -transfer.cents(), transfer.from());
    }
    database.commit();
    return null;
  }

  private static int update(Connection database, String sql, Object... values) throws SQLException {
    try (var statement = database.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      return statement.executeUpdate();
    }
  }

  @BeforeEach
  void openAccounts() throws SQLException {
    try (Connection database = connect()) {
      update(
          database, "CREATE TABLE accounts (name TEXT PRIMARY KEY, cents INT CHECK (cents >= 0))");
      update(database, "CREATE TABLE done (job TEXT PRIMARY KEY)");
      update(database, "INSERT INTO accounts VALUES ('ada', 100), ('bob', 0)");
      database.commit();
    }
  }

  @Test
  void anOverdraftLeavesNothingHalfDone(TestServer server) throws SQLException {
    server.queue("bank").async(TRANSFER, new Transfer("ada", "bob", 500));
    server.queue("bank").async(TRANSFER, new Transfer("ada", "bob", 30));

    assertThat(server.drain("bank", bank).counts()).isEqualTo(Map.of(FAILED, 1, SUCCEEDED, 1));
    assertThat(balances()).containsExactly(70L, 30L);
  }

  @Test
  void aJobThatRunsTwiceMovesTheMoneyOnce(TestServer server) throws SQLException {
    server.startPool("bank", bank, PoolOptions.defaults().slots(2));
    Job<Void> job = server.queue("bank").async(TRANSFER, new Transfer("ada", "bob", 30));
    job.yield(PATIENCE).orElseThrow();

    server.client().admin().retry(job.id());
    job.yield(PATIENCE).orElseThrow();

    assertThat(job.get().getRuns()).isEqualTo(2);
    assertThat(balances()).containsExactly(70L, 30L);
  }

  private List<Long> balances() throws SQLException {
    var balances = new ArrayList<Long>();
    try (Connection database = connect();
        var statement = database.createStatement();
        var rows = statement.executeQuery("SELECT cents FROM accounts ORDER BY name")) {
      while (rows.next()) {
        balances.add(rows.getLong(1));
      }
    }
    return balances;
  }
}

package dev.casaba.examples;

import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import dev.casaba.support.Postgres;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** The transaction of docs/clients.md, on the PostgreSQL that the tests across processes share. */
class TransactionIT {
  private static final Task<Integer, String> RECEIPT =
      Task.of("receipt", Integer.class, String.class);

  record Order(int id) {}

  @Test
  void theJobRunsAfterTheCommit() throws SQLException {
    var order = new Order(42);
    var worker = Worker.stateless().handle(RECEIPT, id -> "receipt " + id);
    try (var server = CasabaServer.onPostgres(Postgres.url()).listen("127.0.0.1:0").start();
        var casaba = Casaba.connect(server.address());
        var pool = WorkerPool.start(casaba.queue("mail"), worker);
        Connection connection = Postgres.connect()) {
      connection.setAutoCommit(false);
      insertOrder(connection, order);
      Job<String> job = casaba.queue("mail").async(connection, RECEIPT, order.id());
      connection.commit();

      assertThat(result(job)).isEqualTo("receipt 42");
    }
  }

  private static void insertOrder(Connection connection, Order order) throws SQLException {
    try (var sql = connection.createStatement()) {
      sql.execute("CREATE TEMPORARY TABLE orders AS SELECT " + order.id() + " AS id");
    }
  }
}

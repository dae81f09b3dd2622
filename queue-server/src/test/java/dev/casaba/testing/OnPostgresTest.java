package dev.casaba.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.JobOptions;
import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import dev.casaba.support.Invocation;
import dev.casaba.support.Postgres;
import dev.casaba.worker.Worker;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The kit on the test's own database. */
class OnPostgresTest {
  private static final Task<String, String> SEND = Task.of("send", String.class, String.class);
  private static final Worker<Void> MAILER = Worker.stateless().handle(SEND, to -> to);

  private final String schema = Postgres.freshSchema();
  private final TestServer.Builder settings = TestServer.builder().postgres(Postgres.url(), schema);

  @Test
  void itSeesAJobOnceItsTransactionCommitsAndNotIfItRollsBack() throws SQLException {
    try (var server = settings.start();
        Connection connection = Postgres.connect()) {
      connection.setAutoCommit(false);
      enqueue(server, connection, "never", JobOptions.none());
      connection.rollback();
      enqueue(server, connection, "ada", JobOptions.none());
      server.jobs(SEND).assertNotEnqueued();

      connection.commit();

      assertThat(server.jobs(SEND).args()).containsExactly("ada");
      assertThat(server.drain("mail", MAILER).counts()).isEqualTo(Map.of(RunOutcome.SUCCEEDED, 1));
    }
  }

  @Test
  void aDelayGoesByTheKitsClock() throws SQLException {
    try (var server = settings.start();
        Connection connection = Postgres.connect()) {
      server.runInline("mail", MAILER);
      enqueue(server, connection, "ada", JobOptions.none().delay(Duration.ofDays(3)));
      server
          .jobs(SEND)
          .dueAt(server.clock().instant().plus(Duration.ofDays(3)))
          .unfinished()
          .assertEnqueued();

      server.advance(Duration.ofDays(3));

      server.jobs(SEND).unfinished().assertNotEnqueued();
    }
  }

  @Test
  void eachServerIsEmptyEvenAfterATransactionWasLeftOpen() throws SQLException {
    try (Connection connection = Postgres.connect()) {
      connection.setAutoCommit(false);
      try (var server = settings.start()) {
        enqueue(server, connection, "ada", JobOptions.none());
        assertThatThrownBy(settings::start).hasMessageContaining("another test server");
      }
      connection.commit();
    }

    try (var server = settings.start()) {
      server.jobs(SEND).assertNotEnqueued();
    }
  }

  @Test
  void aSchemaThatItDidNotMakeIsLeftAlone() {
    CasabaServer.onPostgres(Postgres.url(), schema).listen("127.0.0.1:0").start().close();

    assertThatThrownBy(settings::start).hasMessageContaining("a test server needs a new one");

    Invocation.of(Map.of(), "check", "--store", Postgres.url(), "--schema", schema).ok();
  }

  @Test
  void withoutTheDatabaseTheErrorSaysHowToGiveIt() throws SQLException {
    try (var server = TestServer.start();
        Connection connection = Postgres.connect()) {
      assertThatThrownBy(() -> enqueue(server, connection, "ada", JobOptions.none()))
          .hasMessageContaining("TestServer.builder().postgres(url)");
    }
  }

  private void enqueue(TestServer server, Connection connection, String to, JobOptions options)
      throws SQLException {
    var unused = server.client().async(connection, schema, SEND.job(to).in("mail").with(options));
  }
}

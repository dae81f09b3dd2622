package dev.casaba.sql;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.v1.JobState.JOB_STATE_FAILED;
import static dev.casaba.v1.JobState.JOB_STATE_SCHEDULED;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.NewJob;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.client.Uniqueness;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobState;
import dev.casaba.v1.Payload;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.ReplaceField;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** {@code casaba.async} from plain SQL, and from Java on the application's connection. */
class SqlEnqueueTest extends OnPostgres {
  @Test
  void jobsKeepTheirOrderIfTheClockThatMadeTheirIdsWentBack() throws SQLException {
    sql(
        """
        BEGIN;
        SELECT casaba.async('q', 'first');
        SELECT casaba.async('q', 'second');
        UPDATE casaba.inbox SET id = id - (3600000000 << 11) WHERE task = 'second';
        COMMIT
        """);
    server.sweep();

    assertThat(
            casaba
                .admin()
                .filter(JobFilter.newBuilder().addStates(JobState.JOB_STATE_READY).build()))
        .extracting(dev.casaba.v1.Job::getTask)
        .containsExactly("first", "second");
  }

  @Test
  void aJobDoesNotWaitBehindAFloodForAnotherQueue() throws SQLException {
    sql(
        "BEGIN; SELECT count(casaba.async('flood', 'task')) FROM generate_series(1, 6000); SELECT casaba.async('quiet', 'task'); COMMIT");
    server.sweep();

    assertThat(
            sql(
                "SELECT count(*) FROM casaba.jobs WHERE enqueued_at > (SELECT enqueued_at FROM casaba.jobs WHERE queue = 'quiet')"))
        .asInt()
        .isGreaterThan(2_000);
  }

  @Test
  void aJobExistsIfAndOnlyIfItsTransactionCommits() throws SQLException {
    sql("BEGIN");
    String rolledBack = sql("SELECT casaba.async('q', 'echo', '1')");
    sql("ROLLBACK; BEGIN");
    String committed = sql("SELECT casaba.async('q', 'echo', '{\"a\":  \"\\u0000\"}')");
    assertThat(casaba.job(committed).yield(Duration.ZERO)).isInstanceOf(Outcome.NotFound.class);
    sql("COMMIT");

    assertThat(casaba.job(committed).yield(Duration.ZERO)).isInstanceOf(Outcome.Pending.class);
    try (var pool = echo("q")) {
      assertThat(casaba.job(committed).yield(PATIENCE).orElseThrow().getJson())
          .isEqualTo("{\"a\":  \"\\u0000\"}");
    }
    assertThat(casaba.job(rolledBack).yield(Duration.ZERO)).isInstanceOf(Outcome.NotFound.class);
    assertThat(jobs()).hasSize(1);
  }

  @Test
  void theJavaFormJoinsTheTransactionToo() throws SQLException {
    Task<String, Void> send = Task.of("send", String.class, Void.class).withQueue("q");
    application.setAutoCommit(false);
    casaba.async(application, schema, send.job("dropped"));
    application.rollback();
    Job<Void> kept =
        casaba.async(
            application,
            schema,
            send.job("kept").with(JobOptions.none().tags("t").delay(ofHours(1))));
    application.commit();

    assertThat(kept.get().getState()).isEqualTo(JOB_STATE_SCHEDULED);
    assertThat(jobs()).extracting(job -> job.getArgs().getJson()).containsExactly("\"kept\"");
  }

  @Test
  void anOpenTransactionStallsNothing() throws SQLException {
    sql("BEGIN; SELECT casaba.async('q', 'echo', name => 'n', key => 'k')");

    casaba.admin().startQueue("q", QueueSettings.newBuilder().setOrdered(true).build());
    try (var pool = echo("q");
        Connection other = Postgres.connect()) {
      var options = JobOptions.none().name("n").key("k");
      Job<Payload> job =
          casaba.async(
              other,
              schema,
              ECHO.job(Payload.newBuilder().setJson("7").build()).in("q").with(options));
      assertThat(job.yield(PATIENCE).orElseThrow().getJson()).isEqualTo("7");
    }
  }

  @Test
  void everyOptionReachesTheJob() throws SQLException {
    String id =
        sql(
            """
            SELECT casaba.async('q', 't', binary_args => '\\x00ff', priority => 0, due_time => '2040-01-01Z',
              max_attempts => 0, timeout => '90 s', name => 'n', key => 'k', tags => '{a,b}',
              metadata => '{"m": "é"}', stateless => true)
            """);

    dev.casaba.v1.Job job = casaba.job(id).getWithPayloads();
    assertThat(job.getArgs().getBinary().toByteArray()).containsExactly(0, 0xff);
    assertThat(job.getPriority()).isZero();
    assertThat(job.getDueTime().getSeconds())
        .isEqualTo(Instant.parse("2040-01-01T00:00:00Z").getEpochSecond());
    assertThat(job.hasMaxAttempts()).isTrue();
    assertThat(job.getTimeout().getSeconds()).isEqualTo(90);
    assertThat(List.of(job.getName(), job.getKey())).containsExactly("n", "k");
    assertThat(job.getTagsList()).containsExactly("a", "b");
    assertThat(job.getMetadataMap()).isEqualTo(Map.of("m", "é"));
    assertThat(job.getStateless()).isTrue();
  }

  @Test
  void badArgumentsRaiseInTheCallersTransaction() throws SQLException {
    Map<String, String> complaints =
        Map.ofEntries(
            Map.entry("NULL, 't'", "queue must be 1 to 255 bytes"),
            Map.entry("'q', repeat('t', 256)", "task must be 1 to 255 bytes"),
            Map.entry("'q', 't', name => E'a\\nb'", "without control characters"),
            Map.entry("'q', 't', '{'", "invalid input syntax for type json"),
            Map.entry("'q', 't', (repeat('[', 101) || repeat(']', 101))::json", "101 deep"),
            Map.entry("'q', 't', binary_args => repeat('x', 3145729)::bytea", "3145729 bytes"),
            Map.entry("'q', 't', '1', binary_args => ''", "not both"),
            Map.entry("'q', 't', priority => 10", "priority must be 0 to 9, got 10"),
            Map.entry("'q', 't', delay => '-1 s'", "delay must be"),
            Map.entry("'q', 't', due_time => 'infinity'", "due_time must be"),
            Map.entry("'q', 't', timeout => '0'", "timeout must be"),
            Map.entry("'q', 't', max_attempts => -1", "max_attempts must be"),
            Map.entry("'q', 't', tags => '{a,NULL}'", "a tag must be"),
            Map.entry("'q', 't', metadata => '{\"a\": 1}'", "object of strings"));

    complaints.forEach(
        (arguments, complaint) ->
            assertThatThrownBy(() -> sql("SELECT casaba.async(" + arguments + ")"), arguments)
                .isInstanceOf(SQLException.class)
                .hasMessageContaining(complaint));
    sql(
        "SELECT casaba.async('q', 't', (repeat('[', 100) || '\"[[\\\"[\"' || repeat(']', 100))::json)");
    assertThat(jobs()).hasSize(1);
  }

  @Test
  void aRefusalAfterTheCommitLeavesAFailedJobThatCanBeRetried() throws SQLException {
    casaba.admin().startQueue("q");
    casaba.admin().stopQueue("q");

    String id = sql("SELECT casaba.async('q', 'echo', '1')");

    var outcome = casaba.job(id).yield(PATIENCE).details();
    assertThat(outcome.getState()).isEqualTo(JOB_STATE_FAILED);
    assertThat(outcome.getError().getMessage()).contains("is stopped");
    casaba.admin().startQueue("q");
    casaba.admin().retry(id);
    try (var pool = echo("q")) {
      assertThat(casaba.job(id).yield(PATIENCE).orElseThrow().getJson()).isEqualTo("1");
    }
  }

  @Test
  void aYieldOnADuplicateFollowsTheHolderOfItsName() throws SQLException {
    String holder = sql("SELECT casaba.async('q', 'echo', '1', name => 'n')");
    String duplicate = sql("SELECT casaba.async('q', 'echo', '2', name => 'n')");

    try (var pool =
        WorkerPool.start(
            casaba.queue("q"),
            Worker.stateless().handle(ECHO, args -> args),
            PoolOptions.defaults().slots(0))) {
      assertThat(casaba.job(duplicate).yield(Duration.ZERO).details().getJobId()).isEqualTo(holder);
      pool.resize(1);
      assertThat(casaba.job(duplicate).yield(PATIENCE).orElseThrow().getJson()).isEqualTo("1");
    }
  }

  @Test
  void theJobsOfOneTransactionKeepTheirOrder() throws SQLException {
    sql("SELECT count(casaba.async('q', 'echo', to_json(n))) FROM generate_series(1, 2500) AS n");

    assertThat(jobs())
        .extracting(job -> Integer.valueOf(job.getArgs().getJson()))
        .hasSize(2500)
        .isSorted();
  }

  @Test
  void usageOnTheSchemaLetsARoleEnqueueAndNothingElse() throws SQLException {
    String role = "role_" + schema;
    String tables =
        sql("SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = '" + schema + "'");
    sql("CREATE ROLE %1$s; SET ROLE %1$s".formatted(role));
    assertThatThrownBy(() -> sql("SELECT casaba.async('q', 't')"))
        .hasMessageContaining("permission denied for schema");

    sql("RESET ROLE; GRANT USAGE ON SCHEMA %2$s TO %1$s; SET ROLE %1$s".formatted(role, schema));
    sql("SELECT casaba.async('q', 't', key => casaba.row_key(1))");

    assertThat(jobs()).hasSize(1);
    for (String table : tables.split(" ", -1)) {
      assertThatThrownBy(() -> sql("SELECT * FROM casaba." + table))
          .hasMessageContaining("permission denied for table");
      String writes = "'INSERT, UPDATE, DELETE, TRUNCATE'";
      assertThat(sql("SELECT has_table_privilege('casaba." + table + "', " + writes + ")"))
          .as(table)
          .isEqualTo("f");
    }
  }

  @Test
  void enqueueTakesUniquenessRulesAndAnExpiry() throws SQLException {
    var rules =
        JobOptions.none()
            .delay(ofHours(1))
            .expireAfter(ofHours(2))
            .unique(
                Uniqueness.byArgs("user")
                    .periodFromDueTime(ofHours(5))
                    .replacing(ReplaceField.REPLACE_FIELD_ARGS));
    Function<String, NewJob<Payload>> job =
        json -> ECHO.job(Payload.newBuilder().setJson(json).build()).in("q").with(rules);
    Job<Payload> holder =
        casaba.async(application, schema, job.apply("{\"user\": 1, \"page\": 1}"));
    assertThat(holder.get().hasExpireTime()).isTrue();

    assertThat(casaba.async(job.apply("{\"user\": 1.0}")))
        .as("the same name as through the server")
        .isEqualTo(holder);
    casaba.async(application, schema, job.apply("{\"user\": 1, \"page\": 3}"));
    sql(
        "SELECT casaba.enqueue('q', 'echo', '{\"user\": 1}', unique_by => '{user}', on_conflict => 'reject')");
    sql(
        "SELECT casaba.enqueue('q', 'echo', '{\"user\": 1}', unique_by => '{user}', unique_states => '{running}')");
    sql("SELECT casaba.enqueue('q', 'echo', '[]', unique_by => '{user}')");
    sql("SELECT casaba.enqueue('q', 'echo', expire_time => '2000-01-01Z')");
    server.sweep();

    assertThat(jobs())
        .extracting(stored -> stored.getState().name())
        .containsExactly(
            "JOB_STATE_SCHEDULED",
            "JOB_STATE_CANCELLED",
            "JOB_STATE_FAILED",
            "JOB_STATE_READY",
            "JOB_STATE_FAILED",
            "JOB_STATE_CANCELLED");
    assertThat(holder.getWithPayloads().getArgs().getJson()).contains("3");
    assertThat(sql("SELECT casaba.store_id()")).isEqualTo(casaba.admin().storeId());
  }

  @Test
  void badRulesRaiseInTheCallersTransaction() throws SQLException {
    Map.of(
            "name => 'n', unique_by => '{a}'",
            "not both",
            "unique_by => '{NULL}'",
            "a key in unique_by",
            "unique_for => '0'",
            "unique_for must be",
            "unique_from_due_time => true",
            "needs unique_for",
            "unique_states => '{ready,NULL}'",
            "unique_states must be",
            "on_conflict => 'merge'",
            "on_conflict must be",
            "replace => '{args}'",
            "replace needs",
            "on_conflict => 'replace', replace => '{task}'",
            "replace must be",
            "expire_after => '0'",
            "expire_after must be",
            "expire_time => 'infinity'",
            "expire_time must be")
        .forEach(
            (rules, complaint) ->
                assertThatThrownBy(() -> sql("SELECT casaba.enqueue('q', 't', " + rules + ")"))
                    .hasMessageContaining(complaint));

    assertThat(jobs()).isEmpty();
  }
}

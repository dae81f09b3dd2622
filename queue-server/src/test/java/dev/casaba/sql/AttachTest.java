package dev.casaba.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.cli.Main;
import dev.casaba.cli.common.Terminal;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.JobState;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code casaba attach}, and the rows that plain SQL then writes. */
class AttachTest extends OnPostgres {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();

  @BeforeEach
  void createTable() throws SQLException {
    sql(
        "CREATE TABLE orders (id int PRIMARY KEY, status text, found text); INSERT INTO orders VALUES (2, 'paid'), (1, 'new')");
  }

  @Test
  void eachCommittedRowBecomesAJobThatItsKeyFindsAndCancels() throws SQLException {
    assertThat(attach("orders")).isZero();

    sql("BEGIN; INSERT INTO orders VALUES (3); ROLLBACK");
    sql("INSERT INTO orders VALUES (4), (5); UPDATE orders SET status = 'paid'");

    assertThat(jobs())
        .extracting(job -> job.getArgs().getJson())
        .containsExactly("{\"id\" : 4}", "{\"id\" : 5}");
    casaba.admin().select(JobFilter.newBuilder().setQueue("q").setKey("4").build()).cancel();
    assertThat(jobs())
        .extracting(job -> job.getState())
        .containsExactly(JobState.JOB_STATE_CANCELLED, JobState.JOB_STATE_READY);
  }

  @Test
  void aRowMakesAJobEachTimeThatItComesToMeetTheCondition() throws SQLException {
    assertThat(
            attach(
                "orders",
                "--when",
                "status = 'paid' AND found IS NULL -- $casaba$ {key}",
                "--backfill"))
        .isZero();

    sql("INSERT INTO orders VALUES (3, NULL), (4, 'paid')");
    sql("UPDATE orders SET status = 'paid' WHERE id IN (2, 3)");
    sql(
        "UPDATE orders SET status = 'new' WHERE id = 4; UPDATE orders SET status = 'paid' WHERE id = 4");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("2", "4", "3", "4");
  }

  @Test
  void compoundKeysAndOddNamesWork() throws SQLException {
    sql(
        "CREATE TABLE \"Stock 'x'\" (sku text, \"Shop \"\"No\" int, PRIMARY KEY (\"Shop \"\"No\", sku))");
    assertThat(attach("\"Stock 'x'\"")).isZero();

    sql("INSERT INTO \"Stock 'x'\" VALUES ('a1', 7), (repeat('z', 300), 8)");

    List<dev.casaba.v1.Job> jobs = jobs();
    assertThat(jobs.get(0).getArgs().getJson())
        .isEqualTo("{\"Shop \\\"No\" : 7, \"sku\" : \"a1\"}");
    assertThat(jobs)
        .extracting(job -> job.getKey())
        .containsExactly("(7,a1)", sql("SELECT casaba.row_key(ROW(8, repeat('z', 300)))"));
  }

  @Test
  void printedSqlChangesNothingUntilItIsRun() throws SQLException {
    assertThat(attach("orders", "--print")).isZero();
    sql("INSERT INTO orders VALUES (3)");

    sql(output.toString(UTF_8));
    sql("INSERT INTO orders VALUES (4)");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("4");
  }

  @Test
  void detachingEndsItAndKeepsTheJobs() throws SQLException {
    assertThat(attach("orders", "--backfill")).isZero();

    assertThat(run("detach", "orders")).isZero();
    sql("INSERT INTO orders VALUES (3)");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("1", "2");
    assertThat(run("detach", "orders")).isEqualTo(5);
  }

  @Test
  void badInputIsNamedAndLeavesTheTableAlone() throws SQLException {
    sql("CREATE TABLE heap (n int)");

    assertThat(attach("nowhere")).isEqualTo(4);
    assertThat(output.toString(UTF_8)).contains("there is no table").hasLineCount(1);
    assertThat(attach("heap")).isEqualTo(4);
    assertThat(output.toString(UTF_8)).contains("no primary key");
    assertThat(attach("orders", "--when", "stauts = 'paid'")).isEqualTo(4);
    assertThat(output.toString(UTF_8)).contains("\"stauts\" does not exist").hasLineCount(1);

    sql("INSERT INTO orders VALUES (3, 'paid')");
    assertThat(jobs()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ALTER TABLE orders RENAME id TO number",
        "ALTER TABLE orders RENAME status TO phase",
        "ALTER TABLE orders DROP found",
        "ALTER TABLE orders ADD extra int",
        "ALTER TABLE orders RENAME TO sales; CREATE VIEW orders AS TABLE sales",
        "ALTER SCHEMA APP RENAME TO APP_2; SET search_path = APP_2",
      })
  void anAttachmentFollowsAChangeOfTheSchema(String change) throws SQLException {
    assertThat(attach("orders", "--when", "orders.status = 'paid'")).isZero();

    sql(change.replace("APP", "app_" + schema));
    sql("INSERT INTO orders VALUES (3, 'paid'), (4, 'new')");

    assertThat(jobs()).extracting(job -> job.getArgs().getJson()).containsExactly("{\"id\" : 3}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"DROP status", "DROP id", "ALTER status TYPE int USING 0"})
  void aChangeThatItCannotFollowIsRefused(String change) {
    assertThat(attach("orders", "--when", "status = 'paid'")).isZero();

    assertThatThrownBy(() -> sql("ALTER TABLE orders " + change))
        .hasMessageContaining("trigger casaba_");
  }

  @Test
  void aRenamedTableIsAttachedAnewAndDetachedWithNothingLeft() throws SQLException {
    assertThat(attach("orders", "--when", "status = 'paid'")).isZero();
    sql("ALTER TABLE orders RENAME TO sales");

    assertThat(attach("sales", "--when", "to_jsonb(sales) ->> 'status' = 'new'")).isZero();
    sql("INSERT INTO sales VALUES (3, 'paid'), (4, 'new')");
    assertThat(run("detach", "sales")).isZero();
    sql("INSERT INTO sales VALUES (5, 'new')");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("4");
    assertThat(
            sql("SELECT count(*) FROM pg_proc WHERE pronamespace = current_schema()::regnamespace"))
        .isEqualTo("0");
  }

  @Test
  void aPartitionedTableIsAttachedWithItsLaterPartitions() throws SQLException {
    sql("CREATE TABLE events (id int PRIMARY KEY, kind text) PARTITION BY RANGE (id)");
    assertThat(attach("events", "--when", "kind IN (SELECT status FROM app_" + schema + ".orders)"))
        .isZero();

    sql(
        "CREATE TABLE first PARTITION OF events DEFAULT; INSERT INTO events VALUES (1, 'paid'), (2, 'other')");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("1");
    assertThat(run("detach", "events")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"word < 'B'", "word < (SELECT 'B')"})
  void aConditionGoesByItsColumnsCollation(String condition) throws SQLException {
    sql("CREATE TABLE words (id int PRIMARY KEY, word text COLLATE \"und-x-icu\")");
    assertThat(attach("words", "--when", condition)).isZero();

    sql("INSERT INTO words VALUES (1, 'a'), (2, 'C')");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("1");
  }

  @Test
  void aSubquerySeesAllThatTheStatementWroteAlsoAfterARename() throws SQLException {
    sql("CREATE TABLE items (of_order int)");
    assertThat(
            attach(
                "orders",
                "--when",
                "EXISTS (SELECT FROM app_"
                    + schema
                    + ".items WHERE of_order = id) AND status = 'paid'"))
        .isZero();
    sql("ALTER TABLE orders RENAME id TO number");

    sql(
        "WITH made AS (INSERT INTO orders VALUES (3, 'paid'), (4, 'new') RETURNING number) INSERT INTO items TABLE made");
    sql("UPDATE orders SET status = 'paid'");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("3", "4");
  }

  @Test
  void aDroppedTableLeavesNothingThatHoldsItsTypes() throws SQLException {
    sql(
        "CREATE TYPE phase AS ENUM ('tasks.open'); CREATE TABLE tasks (id int PRIMARY KEY, phase phase)");
    assertThat(attach("tasks", "--when", "phase = 'tasks.open'")).isZero();
    sql("INSERT INTO tasks VALUES (1, 'tasks.open')");

    sql("DROP TABLE tasks; DROP TYPE phase");

    assertThat(jobs()).hasSize(1);
  }

  @Test
  void detachingKeepsAFunctionOfTheUsersThatTheConditionCalls() throws SQLException {
    sql("CREATE FUNCTION casaba_wants(status text) RETURNS boolean RETURN status = 'paid'");
    assertThat(attach("orders", "--when", "app_" + schema + ".casaba_wants(status)")).isZero();

    assertThat(run("detach", "orders")).isZero();

    assertThat(sql("SELECT casaba_wants('paid')")).isEqualTo("t");
  }

  @Test
  void attachingAgainReplacesATriggerOfTheFirstRelease() throws SQLException {
    sql(
        """
      CREATE FUNCTION casaba_1() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM "%s".async('q', 't'); RETURN NULL; END $$;
      CREATE TRIGGER casaba_1 AFTER INSERT ON orders FOR EACH ROW EXECUTE FUNCTION casaba_1()
      """
            .formatted(schema));

    assertThat(attach("orders")).isZero();
    sql("INSERT INTO orders VALUES (3)");

    assertThat(jobs()).extracting(job -> job.getKey()).containsExactly("3");
  }

  private int attach(String table, String... options) {
    return run(
        "attach",
        table,
        Stream.concat(Stream.of("--task", "t"), Stream.of(options)).toArray(String[]::new));
  }

  private int run(String command, String table, String... options) {
    output.reset();
    var common =
        Stream.of(
            command,
            "app_" + schema + "." + table,
            "--queue",
            "q",
            "--store",
            Postgres.url(),
            "--schema",
            schema);
    var terminal = new Terminal(InputStream.nullInputStream(), output, output, Map.of());
    return Main.run(terminal, Stream.concat(common, Stream.of(options)).toArray(String[]::new));
  }
}

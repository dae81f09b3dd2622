package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Runs each command from the runnable jar alone, by host name. {@code DemoIT} and {@code BenchIT}
 * have the two that start servers of their own, and {@code CommandIT} has {@code work}.
 */
@Tag("chaos")
@Timeout(900)
class FatJarIT extends FaultTest {
  private String server;

  @Test
  void everyCommandWorks() throws Exception {
    List<String> store = Store.SQLITE.fresh(directory.resolve("store"));
    Server process = serve(store);
    server = process.address().replace("127.0.0.1", "localhost");
    work(queueAt(process.address()), ECHOES, 1);

    assertThat(client("call work echo \"hi\" --timeout 2m")).isEqualTo("\"hi\"");
    assertThat(client("queue start idle")).contains("idle");
    assertThat(client("suspend idle")).contains("idle");
    assertThat(client("resume idle")).contains("idle");
    String id = client("async work echo \"later\" --delay 1h");
    assertThat(client("show " + id)).contains("scheduled");
    assertThat(client("move " + id + " idle")).contains("idle");
    assertThat(client("retry " + id)).contains(id);
    assertThat(client("filter idle --where args=='later'")).contains(id);
    assertThat(client("cancel " + id)).contains(id);
    assertThat(client("watch --job " + id)).contains("cancelled");
    assertThat(client("delete " + id)).contains(id);
    assertThat(client("status")).contains("idle", QUEUE);
    assertThat(client("workers list")).contains(QUEUE);
    assertThat(client("cron set daily @daily idle echo --zone Europe/Berlin")).contains("daily");
    assertThat(client("group create nightly")).hasSize(id.length());
    Path flow = directory.resolve("flow.json");
    Files.writeString(
        flow, "{\"queue\": \"idle\", \"jobs\": [{\"label\": \"a\", \"task\": \"t\"}]}");
    assertThat(client("workflow submit", flow.toString())).hasSize(id.length());
    Running listener = processes.casaba("listen", "news", "--limit", "1", "--server", server);
    eventually(() -> assertThat(listener.err()).contains("Listening"));
    client("notify news 42");
    assertThat(listener.awaitSuccess()).contains("42");

    casaba("backup --store", store.get(1), directory.resolve("copy").toString());
    assertThat(directory.resolve("copy/casaba.db")).isNotEmptyFile();
  }

  @Test
  void soDoThoseForPostgres() throws Exception {
    String schema = Store.POSTGRES.fresh(directory).get(3);
    String url = Postgres.url().replace("127.0.0.1", "localhost");
    String store = " --store " + url + " --schema " + schema;

    casaba("migrate" + store);
    try (Connection admin = Statements.shared()) {
      String table = "public." + schema + "_rows";
      Statements.execute(admin, "CREATE TABLE " + table + " (id int PRIMARY KEY)");
      casaba("attach " + table + " --queue rows --task t" + store);
      Statements.execute(admin, "INSERT INTO " + table + " VALUES (1)");
      casaba("detach " + table + " --queue rows" + store);
      Statements.execute(admin, "INSERT INTO " + table + " VALUES (2)");

      assertThat(Statements.numbers(admin, "SELECT count(*) FROM " + schema + ".inbox"))
          .containsExactly(1L);
    }
  }

  private String client(String words, String... more) throws Exception {
    return casaba(
        words,
        Stream.concat(Stream.of(more), Stream.of("--server", server)).toArray(String[]::new));
  }

  private String casaba(String words, String... more) throws Exception {
    Stream<String> all = Stream.concat(Pattern.compile(" ").splitAsStream(words), Stream.of(more));
    return processes.casaba(all.toArray(String[]::new)).awaitSuccess();
  }
}

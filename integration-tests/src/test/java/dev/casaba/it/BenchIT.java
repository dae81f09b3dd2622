package dev.casaba.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import dev.casaba.support.Postgres;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The benchmark runs and cleans up. What its figures are is no business of a test. */
class BenchIT {
  @AutoClose private final Processes processes = new Processes();

  @Test
  void printsEveryWorkload() throws Exception {
    assertThat(
            figures(
                "casaba",
                "--samples=20",
                "--ten-slots-jobs=200",
                "--bulk-jobs=1500",
                "--round=100ms"))
        .containsExactly(
            "cold_start_jobs_per_s",
            "pickup_p50_us",
            "pickup_p99_us",
            "call_p50_us",
            "call_p99_us",
            "ten_slots_jobs_per_s",
            "bulk_jobs_per_s",
            "everyday_jobs_per_s",
            "singles_jobs_per_s",
            "bytes_10k_jobs_per_s",
            "bytes_100k_jobs_per_s",
            "bytes_1m_jobs_per_s",
            "call_beside_flood_p50_us",
            "call_beside_flood_p99_us");
    assertThat(processes.temporaryDirectory()).isEmptyDirectory();
  }

  @Test
  void spansTwoServersOnPostgresAndDropsItsSchema() throws Exception {
    List<String> before = schemas();

    assertThat(
            figures(
                "casaba-postgresql",
                "--store=" + Postgres.url(),
                "--samples=20",
                "pickup_two_servers"))
        .containsExactly("pickup_two_servers_p50_us", "pickup_two_servers_p99_us");
    assertThat(schemas()).isEqualTo(before);
  }

  private List<String> figures(String peer, String... options) throws Exception {
    var args = Stream.concat(Stream.of("bench", "--tsv", "--warm-up=0s"), Stream.of(options));
    List<String> lines =
        processes.casaba(args.toArray(String[]::new)).awaitSuccess().lines().toList();
    assertThat(lines)
        .allMatch(line -> line.matches(peer + "\t(\\w+\t[1-9]\\d*|cold_start_jobs_per_s\t0)"));
    return lines.stream().map(line -> line.split("\t", -1)[1]).toList();
  }

  private static List<String> schemas() throws SQLException {
    List<String> names = new ArrayList<>();
    try (var connection = Postgres.connect();
        var rows = connection.getMetaData().getSchemas()) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    }
    return names;
  }
}

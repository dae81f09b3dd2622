package dev.casaba.it.hosts;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static dev.casaba.v1.RunStatus.RUN_STATUS_RELEASED;
import static dev.casaba.v1.RunStatus.RUN_STATUS_SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.LogLine;
import dev.casaba.v1.Schedule;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The example application, built outside the project from the built artifacts, and run as its
 * executable jar.
 */
class SpringExampleIT {
  private static final Path EXAMPLE = Path.of("examples", "spring");

  @TempDir Path project;
  private String database;

  private record Shop(Running process, String url, Casaba casaba) {}

  @ParameterizedTest
  @ValueSource(strings = {"3.5.16", "4.2.1"})
  void anOrderCommitsWithItsJobWhichOutlastsASigterm(String springBoot) throws Exception {
    createDatabase("shop_" + springBoot.replace('.', '_'));
    build(springBoot);
    try (var processes = new Processes()) {
      Shop slow = start(processes, "--shop.mail-latency=1h", "--casaba.worker.shutdown-grace=1s");
      assertThat(send(slow, "POST", "/orders/durian").statusCode()).isEqualTo(409);
      String id = send(slow, "POST", "/orders/melon").body();
      eventually(() -> assertThat(slow.casaba().job(id).log()).hasSize(2));

      assertThat(slow.casaba().admin().filter(JobFilter.newBuilder().setTask("receipt").build()))
          .hasSize(1);
      assertThat(slow.casaba().job(id).getWithPayloads().getArgs().getJson())
          .as("by the application's mapper")
          .contains("order_id");
      assertThat(slow.casaba().admin().schedules())
          .extracting(Schedule::getName)
          .containsExactly("digest");
      assertThat(send(slow, "GET", "/actuator/health").body())
          .contains("\"casaba\"", "ready with 10 slots")
          .doesNotContain("DOWN");
      slow.casaba().close();
      slow.process().terminate();
      assertThat(slow.process().awaitExit()).isEqualTo(143);

      Shop next = start(processes);
      try (Casaba casaba = next.casaba()) {
        var job = casaba.job(id);
        assertThat(result(job).getJson()).isEqualTo("\"Thank you for buying a melon\"");
        assertThat(job.log())
            .extracting(LogLine::getText)
            .containsExactly(
                "Writing the receipt",
                "Sending: Thank you for buying a melon",
                "Sending: Thank you for buying a melon");
        assertThat(job.get().getRunHistoryList())
            .extracting(run -> run.getStatus())
            .containsExactly(RUN_STATUS_RELEASED, RUN_STATUS_SUCCEEDED);
        assertThat(send(next, "GET", "/actuator/metrics/casaba.job").body()).contains("receipt");
      }
    }
  }

  private void createDatabase(String name) throws SQLException {
    try (var connection = Postgres.connect();
        var statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE " + name);
      database =
          "spring.datasource.url=jdbc:"
              + Postgres.url()
                  .replace("postgres@", "")
                  .replaceFirst("postgres$", name + "?user=postgres");
    }
  }

  /** That runs the example's own tests too. */
  private void build(String springBoot) throws IOException, InterruptedException {
    try (Stream<Path> files = Files.walk(EXAMPLE.resolve("src"))) {
      for (Path file : files.toList()) {
        Files.copy(file, project.resolve(EXAMPLE.relativize(file)));
      }
    }
    Files.writeString(
        project.resolve("pom.xml"),
        Files.readString(EXAMPLE.resolve("pom.xml"))
            .replaceFirst("<version>[^<]*", "<version>" + springBoot));
    try (var build = new HostBuild(project)) {
      build.maven(project, "package", "-D" + database, "-DargLine=-XX:TieredStopAtLevel=1");
    }
    assertThat(project.resolve("target/surefire-reports/example.shop.ShopTest.txt"))
        .content()
        .contains("Tests run: 3, Failures: 0");
  }

  private Shop start(Processes processes, String... more) throws IOException {
    var arguments =
        new ArrayList<>(
            List.of(
                "--" + database,
                "--server.port=0",
                "--casaba.embedded.listen=127.0.0.1:0",
                "--casaba.embedded.web=127.0.0.1:0",
                "--management.endpoints.web.exposure.include=health,metrics",
                "--logging.pattern.console=%m%n"));
    arguments.addAll(List.of(more));
    Running shop =
        processes.java(
            "shop",
            List.of("-jar", project.resolve("target/shop-1.jar").toString()),
            arguments.toArray(String[]::new));
    String port = shop.awaitLine("Tomcat started on port ").split(" ", -1)[0];
    return new Shop(
        shop,
        "http://127.0.0.1:" + port,
        Casaba.connect(shop.awaitLine("Casaba serves on ").split(",", -1)[0]));
  }

  private static HttpResponse<String> send(Shop shop, String method, String path)
      throws IOException, InterruptedException {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(shop.url() + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(PATIENCE)
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }
}

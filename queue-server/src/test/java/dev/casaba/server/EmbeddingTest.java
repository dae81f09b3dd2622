package dev.casaba.server;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.AccessDeniedException;
import dev.casaba.client.Casaba;
import dev.casaba.client.NotFoundException;
import dev.casaba.client.Task;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.JobState;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Schedule;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddingTest {
  private static final String ANY_PORT = "127.0.0.1:0";
  private static final Task<String, String> SAY = Task.of("say", String.class, String.class);
  private static final String OPTIONAL_JARS =
      ".*(logback|jte-|picocli|micrometer|prometheus|jul-to-slf4j|snakeyaml|HdrHistogram|junit)[^/]*\\.jar";

  @TempDir private Path directory;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jobsOutliveTheServer(boolean onPostgres) {
    CasabaServer.Builder builder =
        onPostgres
            ? CasabaServer.onPostgres(Postgres.url(), Postgres.freshSchema())
            : CasabaServer.inDirectory(directory.resolve("memory"));
    String id;
    try (var server = builder.listen(ANY_PORT).start();
        var casaba = Casaba.connect(server.address())) {
      id = casaba.queue("q").async(SAY, "kept").id();
      assertThat(server.webUrl()).isEmpty();
    }

    try (var server = builder.start();
        var casaba = Casaba.connect(server.address())) {
      assertThat(casaba.job(id).get().getState()).isEqualTo(JobState.JOB_STATE_READY);
    }
  }

  @Test
  void settingsReachTheServer() throws Exception {
    String secret = "0123456789abcdef";
    Instant now = Instant.parse("2031-01-01T00:00:00Z");
    var daily =
        Schedule.newBuilder()
            .setName("daily")
            .setExpression("@daily")
            .setJob(JobSpec.newBuilder().setQueue("app.q").setTask("say"));
    try (var server =
            CasabaServer.inMemory()
                .listen(ANY_PORT)
                .web(ANY_PORT)
                .clock(InstantSource.fixed(now))
                .strictQueues(true)
                .queue("app.q", QueueSettings.newBuilder().setMaxAttempts(7).build())
                .schedule(daily.build())
                .maxPayloadBytes(10)
                .token("app", secret, Set.of(Role.values()), "app.")
                .start();
        var casaba = Casaba.builder().addresses(server.address()).token(secret).build()) {
      assertThat(casaba.queue("app.q").async(SAY, "a").get().getEnqueueTime().getSeconds())
          .isEqualTo(now.getEpochSecond());
      assertThat(casaba.admin().queue("app.q").getSettings().getMaxAttempts()).isEqualTo(7);
      assertThat(casaba.admin().schedules()).hasSize(1);
      assertThatThrownBy(() -> casaba.queue("app.q").async(SAY, "over ten bytes"))
          .hasMessageContaining("10");
      assertThatThrownBy(() -> casaba.queue("app.new").async(SAY, "a"))
          .isInstanceOf(NotFoundException.class);
      assertThatThrownBy(() -> casaba.queue("other").async(SAY, "a"))
          .isInstanceOf(AccessDeniedException.class);
      try (var page = URI.create(server.webUrl().orElseThrow() + "/healthz").toURL().openStream()) {
        assertThat(page).isNotEmpty();
      }
    }
  }

  @Test
  void aUrlThatIsNotPostgresIsRefusedAndNotRepeated() {
    assertThatThrownBy(() -> CasabaServer.onPostgres("mysql://root:hunter2@127.0.0.1/jobs"))
        .hasMessage("expected a URL that starts with postgresql:// or jdbc:postgresql:");
  }

  @Test
  void runsWithoutTheOptionalDependenciesAndNamesThoseOfTheWebPort() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.matches(OPTIONAL_JARS))
            .collect(Collectors.joining(File.pathSeparator));
    Path output = directory.resolve("output");
    Process program =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                ThinApplication.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(program.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    } finally {
      program.destroyForcibly();
    }

    assertThat(output)
        .content()
        .contains("embedded: hello", "test kit: {SUCCEEDED=1}")
        .contains(
            "cannot serve the web port: add gg.jte:jte-runtime and io.micrometer:micrometer-registry-prometheus to your dependencies");
    assertThat(program.exitValue()).isZero();
  }
}

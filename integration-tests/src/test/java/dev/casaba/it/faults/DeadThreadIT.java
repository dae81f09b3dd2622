package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static io.grpc.health.v1.HealthCheckResponse.ServingStatus.NOT_SERVING;
import static io.grpc.health.v1.HealthCheckResponse.ServingStatus.SERVING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import dev.casaba.it.harness.Running;
import dev.casaba.support.Postgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An error ends a thread that the server needs. Later Javas cannot throw one in from outside. */
@EnabledForJreRange(max = JRE.JAVA_19)
class DeadThreadIT extends FaultTest {
  private static final int MOST_STOPS = 8;

  private final String schema = Postgres.freshSchema();
  private Running process;
  private String address;
  private Wire wire;
  private Probes probes;
  private int stops;

  @ParameterizedTest
  @ValueSource(strings = {"casaba-heartbeat", "casaba-listen", "casaba-http", "-boss-ELG-"})
  void theCommandSaysSoAndExits(String thread) throws Exception {
    start(
        thread,
        List.of("serve", "--listen", "127.0.0.1:0", "--web", "127.0.0.1:0"),
        List.of("--store", Postgres.url(), "--schema", schema));

    stopTheThreadUntil(() -> !process.isAlive());

    assertThat(process.awaitExit()).isEqualTo(1);
    assertThat(process.err()).contains("ERROR", "Exiting");
  }

  @ParameterizedTest
  @ValueSource(strings = {"casaba-commit", "casaba-prune", "-boss-ELG-", "-worker-ELG-"})
  void anEmbeddedServerSaysSoAndCanBeClosed(String thread) throws Exception {
    embedIn(thread);

    stopTheThreadUntil(() -> probes.status("/readyz") == 503);

    assertThat(probes.status("/healthz")).isEqualTo(503);
    closeTheServer();
  }

  @Test
  void withoutItsWebPortAnEmbeddedServerSaysSoOverGrpc() throws Exception {
    embedIn("casaba-http");

    stopTheThreadUntil(() -> wire.health() == NOT_SERVING);

    closeTheServer();
  }

  @Test
  void anEmbeddedServerListensToPostgresAgain() throws Exception {
    embedIn("casaba-listen");
    eventually(() -> assertThat(listeners()).hasSize(1));
    List<Long> old = listeners();

    stopTheThread();

    eventually(() -> assertThat(listeners()).isNotEmpty().doesNotContainAnyElementsOf(old));
    assertThat(wire.health()).isEqualTo(SERVING);
  }

  private void embedIn(String thread) throws IOException {
    start(thread, List.of("embed"), List.of(Postgres.url(), schema));
  }

  private void start(String thread, List<String> what, List<String> store) throws IOException {
    String[] args =
        Stream.of(List.of(cue().toString(), thread), what, store)
            .flatMap(List::stream)
            .toArray(String[]::new);
    process = processes.main(ThreadStopper.class, args);
    address = process.awaitLine("Casaba is serving on ");
    probes = Probes.of(process);
    // The first call starts the first of the transport's workers.
    wire = wireTo(address);
    assertThat(wire.health()).isEqualTo(SERVING);
  }

  /**
   * An error that lands within a transaction or a request fails only that, and the thread goes on.
   * Nothing outside a thread can choose where it lands.
   */
  private void stopTheThreadUntil(Callable<Boolean> isNoticed) throws Exception {
    while (stops < MOST_STOPS) {
      stopTheThread();
      try {
        Awaitility.await().atMost(Duration.ofSeconds(10)).until(isNoticed);
        return;
      } catch (ConditionTimeoutException e) {
        // The thread has lived through this one.
      }
    }
    fail("The server took no notice of %d errors in its thread", stops);
  }

  private void stopTheThread() throws IOException {
    Files.write(cue(), new byte[++stops]);
    process.awaitLineOrExit(ThreadStopper.STOPPED + stops + ".");
    // A thread in native code gets its error only once it wakes.
    knock();
    wire.close();
    wire = wireTo(address);
  }

  private void knock() {
    try {
      new Socket(
              InetAddress.getLoopbackAddress(), Integer.parseInt(address.replaceFirst(".*:", "")))
          .close();
    } catch (IOException e) {
      // The port may have gone with the thread.
    }
  }

  private void closeTheServer() throws Exception {
    Files.delete(cue());
    assertThat(process.awaitSuccess()).contains(ThreadStopper.CLOSED);
  }

  private Path cue() {
    return directory.resolve("cue");
  }

  private List<Long> listeners() throws Exception {
    try (var admin = Statements.shared()) {
      return Statements.numbers(
          admin, "SELECT pid FROM pg_stat_activity WHERE query = 'LISTEN \"" + schema + "\"'");
    }
  }
}

package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static io.grpc.health.v1.HealthCheckResponse.ServingStatus.NOT_SERVING;
import static io.grpc.health.v1.HealthCheckResponse.ServingStatus.SERVING;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import dev.casaba.support.StallingProxy;
import io.grpc.Status;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The link to PostgreSQL stops taking bytes in the middle of a large commit. */
class StuckIT extends FaultTest {
  private static final int MB = 1_000_000;

  private Server server;
  private Wire wire;
  private Probes probes;

  @Test
  void theCallFailsAndTheServerRecoversByItself() throws Exception {
    serveThroughALinkThatStalls("socketTimeout=3");

    Wire.assertStatus(
        catchThrowable(this::enqueueEightMegabytes), Status.Code.UNAVAILABLE, "store");

    eventually(() -> assertThat(wire.health()).isEqualTo(SERVING));
    eventually(() -> assertThat(catchThrowable(() -> wire.async(Wire.spec()))).isNull());
  }

  @Test
  void aServerWhoseCommitNeverEndsIsNotReadyAndStopsWhenItIsTold() throws Exception {
    serveThroughALinkThatStalls("socketTimeout=3600");

    var unused = threads().submit(this::enqueueEightMegabytes);

    eventually(() -> assertThat(probes.status("/readyz")).isEqualTo(503));
    assertThat(wire.health()).isEqualTo(NOT_SERVING);
    assertThat(probes.status("/healthz")).isEqualTo(200);
    server.process().terminate();
    assertThat(server.process().awaitExit()).as("the status after SIGTERM").isEqualTo(143);
    assertThat(server.process().err()).contains("Exiting without a clean stop");
  }

  private void serveThroughALinkThatStalls(String options) throws IOException {
    StallingProxy link = closeLater(new StallingProxy(URI.create(Postgres.url()).getPort()));
    link.stallAfter(MB);
    String url = Database.url(link.port()) + "?" + options;
    List<String> store = List.of("--store", url, "--schema", Postgres.freshSchema());
    server = serve(store, "--web", "127.0.0.1:0", "--lease", "3s", "--shutdown-grace", "100ms");
    wire = wireTo(server.address());
    probes = Probes.of(server.process());
    eventually(() -> assertThat(probes.status("/readyz")).isEqualTo(200));
  }

  private List<String> enqueueEightMegabytes() {
    return wire.async(nCopies(4, Wire.spec().setArgs(Wire.bytes(2 * MB)).build()));
  }
}

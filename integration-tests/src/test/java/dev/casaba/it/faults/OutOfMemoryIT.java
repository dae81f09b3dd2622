package dev.casaba.it.faults;

import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import java.io.IOException;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server that was started by a plain {@code java -jar} runs out of memory. */
class OutOfMemoryIT extends FaultTest {
  private static final int MB = 1_000_000;

  @ParameterizedTest
  @ValueSource(strings = {"-Xmx24m", "-XX:MaxDirectMemorySize=8m"})
  void itExitsWhenARequestDoesNotFit(String limit) throws Exception {
    Server server = serveWith(limit, "--store", directory.toString());
    Wire wire = wireTo(server.address());

    var unused =
        threads()
            .submit(() -> wire.async(nCopies(5, Wire.spec().setArgs(Wire.bytes(3 * MB)).build())));

    assertSaysSoAndExits(server);
  }

  /** The driver turns this one into an {@link SQLException}, which looks like an outage. */
  @Test
  void itExitsWhenARowDoesNotFit() throws Exception {
    readHugeJobWith("-Xmx48m");
  }

  private void readHugeJobWith(String limit) throws Exception {
    String schema = Postgres.freshSchema();
    Server server = serveWith(limit, "--store", Postgres.url(), "--schema", schema);
    String id = wireTo(server.address()).async(Wire.spec().setArgs(Wire.bytes(1)));
    try (var admin = Statements.shared()) {
      Statements.execute(
          admin, "UPDATE " + schema + ".jobs SET args = args || repeat('x', 50000000)::bytea");
    }
    var casaba = closeLater(Casaba.connect(server.address()));

    var unused = threads().submit(casaba.job(id)::getWithPayloads);

    assertSaysSoAndExits(server);
  }

  private Server serveWith(String limit, String... options) throws IOException {
    return closeLater(new Processes(limit)).serve(options);
  }

  private static void assertSaysSoAndExits(Server server) throws InterruptedException {
    assertThat(server.process().awaitExit()).isEqualTo(1);
    assertThat(server.process().err()).contains("Exiting", "OutOfMemoryError");
  }
}

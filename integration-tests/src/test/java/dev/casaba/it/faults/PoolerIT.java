package dev.casaba.it.faults;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.casaba.client.JobQueue;
import dev.casaba.it.harness.Running;
import dev.casaba.server.StartException;
import dev.casaba.support.Postgres;
import dev.casaba.support.Tools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PgBouncer stands between the server and its database. */
@Tag("chaos")
class PoolerIT extends FaultTest {
  @ParameterizedTest
  @ValueSource(strings = {"default_pool_size = 1", "server_round_robin = 1", "min_pool_size = 5"})
  void transactionPoolingIsRefusedAtStartWithTheRemedy(String setting) throws Exception {
    var config = config(throughPgBouncer("transaction", setting));

    for (int start = 0; start < 3; start++) {
      assertThatThrownBy(() -> embed(config))
          .isInstanceOf(StartException.class)
          .hasMessageContainingAll("pooler", "pool_mode = session");
    }
  }

  @Test
  void sessionPoolingWorks() throws Exception {
    JobQueue queue = queueAt(embed(config(throughPgBouncer("session", ""))));
    work(queue, ECHOES, 4);

    enqueue(queue, 100);

    awaitSucceeded(queue, 100);
  }

  private List<String> throughPgBouncer(String mode, String setting) throws IOException {
    String pgBouncer = Tools.orSkip("pgbouncer");
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    String settings =
        """
        [databases]
        postgres = host=127.0.0.1 port=%d user=postgres
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        ignore_startup_parameters = extra_float_digits
        pool_mode = %s
        %s
        %s
        """
            .formatted(
                URI.create(Postgres.url()).getPort(),
                port,
                mode,
                setting,
                System.getProperty("user.name").equals("root") ? "user = nobody" : "");
    Path file = Files.writeString(directory.resolve("pgbouncer.ini"), settings);
    Running pooler = processes.start("pgbouncer", new ProcessBuilder(pgBouncer, file.toString()));
    eventually(() -> assertThat(pooler.err()).contains("process up"));
    List<String> store = new ArrayList<>(Store.POSTGRES.fresh(directory));
    store.set(1, Database.url(port));
    return store;
  }
}

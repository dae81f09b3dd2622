package dev.casaba.it.faults;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Many HTTP requests that wait, on a server with a small heap. */
@EnabledOnOs(OS.LINUX)
class HttpWaitersIT {
  private static final int WAITERS = 10_000;

  @Test
  void tenThousandWaitingRequestsHoldNoThreadAndAreAllAnswered() throws Exception {
    var sockets = new ArrayList<Socket>();
    try (var processes = new Processes("-Xmx256m")) {
      Running server =
          processes.casaba(
              "serve", "--store", "memory", "--listen", "127.0.0.1:0", "--web", "127.0.0.1:0");
      String address = server.awaitLine("Casaba is serving on ");
      int port = URI.create(server.awaitLine("Its dashboard is at ")).getPort();
      try (var casaba = Casaba.connect(address)) {
        var job = casaba.queue("q").async(Task.raw("t"), null);
        long threads = count(server, "task");

        for (int i = 0; i < WAITERS; i++) {
          var socket = new Socket(InetAddress.getLoopbackAddress(), port);
          sockets.add(socket);
          socket.setSoTimeout((int) PATIENCE.toMillis());
          socket
              .getOutputStream()
              .write(
                  ("GET /api/v1/jobs/" + job.id() + "?wait=10m HTTP/1.1\r\nHost: localhost\r\n\r\n")
                      .getBytes(UTF_8));
        }
        eventually(() -> assertThat(count(server, "fd")).isGreaterThan(WAITERS));
        assertThat(count(server, "task")).isLessThan(threads + 20);

        // Those that leave are let go, long before their wait is over.
        for (Socket leaving : sockets.subList(0, 1_000)) {
          leaving.close();
        }
        eventually(() -> assertThat(count(server, "fd")).isLessThan(WAITERS - 500));
        job.cancel();
        for (Socket socket : sockets.subList(1_000, WAITERS)) {
          assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
              .isEqualTo("HTTP/1.1 200");
        }
      }
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  private static long count(Running process, String directory) throws IOException {
    try (Stream<Path> entries =
        Files.list(Path.of("/proc", Long.toString(process.pid()), directory))) {
      return entries.count();
    }
  }
}

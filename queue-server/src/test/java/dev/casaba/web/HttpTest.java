package dev.casaba.web;

import static dev.casaba.support.Waits.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The web port at the level of bytes. */
class HttpTest {
  private static final String PROBE = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n";

  @AutoClose private final Site site = new Site(Site.open());
  private final List<Socket> sockets = new ArrayList<>();

  @AfterEach
  void closeSockets() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void halfSentRequestsHoldUpNoOtherAndAreAnsweredOnceWhole() throws IOException {
    for (int i = 0; i < 100; i++) {
      send("GET /healthz HTTP/1.1\r\nHo");
    }

    assertThat(answerTo(send(PROBE))).contains("alive");

    for (Socket slow : sockets.subList(0, 100)) {
      slow.getOutputStream().write("st: localhost\r\n\r\n".getBytes(UTF_8));
      assertThat(answerTo(slow)).contains("alive");
    }
  }

  @Test
  void requestsThatComeTogetherAreAnsweredInOrder() throws IOException {
    String page = PROBE.replace("/healthz", "/servers");

    assertThat(
            answerTo(send(page + PROBE.replace("GET", "HEAD") + PROBE.replace("health", "ready"))))
        .containsSubsequence("</html>", "200 OK", "200 OK", "ready")
        .doesNotContain("alive");
  }

  @Test
  void whatIsNotHttpIsRefused() throws IOException {
    assertThat(answerTo(send("hello\r\n\r\n"))).startsWith("HTTP/1.1 400");
    assertThat(answerTo(send(PROBE.replace("/healthz", "/jobs?queue=%zz"))))
        .startsWith("HTTP/1.1 400");
  }

  private Socket send(String text) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), site.server.webPort());
    sockets.add(socket);
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String answerTo(Socket socket) throws IOException {
    socket.shutdownOutput();
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }
}

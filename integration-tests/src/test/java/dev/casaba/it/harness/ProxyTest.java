package dev.casaba.it.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ProxyTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @AutoClose private ServerSocket listener;
  @AutoClose private Proxy proxy;
  @AutoClose private Socket caller;
  @AutoClose private Socket target;

  @BeforeEach
  void connect() throws IOException {
    listener = new ServerSocket(0, 1, LOOPBACK);
    proxy = Proxy.to(listener.getLocalPort());
    caller = new Socket(LOOPBACK, proxy.port());
    target = listener.accept();
    assertCarries(caller, target);
    assertCarries(target, caller);
  }

  @Test
  void aCutReachesBothEnds() throws IOException {
    proxy.cut();

    assertThat(caller.getInputStream().read()).isEqualTo(-1);
    assertThat(target.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void aBlackHoleHidesBytesAndCloses() throws IOException {
    proxy.blackHole();
    caller.getOutputStream().write(1);
    caller.close();

    assertSilent(target);
    proxy.heal();
    try (var again = new Socket(LOOPBACK, proxy.port());
        var accepted = listener.accept()) {
      assertCarries(again, accepted);
    }
  }

  @Test
  void answersCanBeLostAlone() throws IOException {
    proxy.loseAnswers();
    target.getOutputStream().write(1);

    assertCarries(caller, target);
    assertSilent(caller);
  }

  @Test
  void aLimitDelaysBytesAndLosesNone() throws IOException {
    proxy.limit(100_000);
    assertCarries(caller, target);
    long start = System.nanoTime();

    caller.getOutputStream().write(new byte[32_000]);

    assertThat(target.getInputStream().readNBytes(32_000)).hasSize(32_000);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(250));
  }

  private static void assertCarries(Socket from, Socket to) throws IOException {
    from.getOutputStream().write(42);
    assertThat(to.getInputStream().read()).isEqualTo(42);
  }

  private static void assertSilent(Socket socket) throws IOException {
    socket.setSoTimeout(100);
    assertThatThrownBy(socket.getInputStream()::read).isInstanceOf(SocketTimeoutException.class);
  }
}

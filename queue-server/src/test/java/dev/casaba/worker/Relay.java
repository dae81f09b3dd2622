package dev.casaba.worker;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Stands between a worker and a server on loopback, and slows or breaks connections on request. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<Socket> muted = ConcurrentHashMap.newKeySet();
  private final int serverPort;
  private final AtomicLong carried = new AtomicLong();
  private volatile int bytesASecond;
  private boolean refusing;

  Relay(int serverPort) throws IOException {
    this.serverPort = serverPort;
    threads.execute(this::accept);
  }

  String address() {
    return PoolTest.address(listener.getLocalPort());
  }

  /** Slows each direction of each connection. 0 lifts the limit. */
  void limit(int bytesASecond) {
    this.bytesASecond = bytesASecond;
  }

  /** How many it has relayed, open or not. */
  int connections() {
    return sockets.size() / 2;
  }

  long bytesCarried() {
    return carried.get();
  }

  /** Swallows all that the present connections carry, and leaves them open. */
  void mute() {
    muted.addAll(sockets);
  }

  /** Closes the present connections, and new ones until {@link #mend}. */
  synchronized void cut() throws IOException {
    refusing = true;
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  synchronized void mend() {
    refusing = false;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdownNow();
  }

  private void accept() {
    try {
      while (true) {
        join(listener.accept());
      }
    } catch (IOException expected) {
      // The relay was closed.
    }
  }

  private synchronized void join(Socket worker) throws IOException {
    if (refusing) {
      worker.close();
      return;
    }
    var server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
    sockets.addAll(List.of(worker, server));
    threads.execute(() -> copy(worker, server));
    threads.execute(() -> copy(server, worker));
  }

  private void copy(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
        if (!muted.contains(from)) {
          to.getOutputStream().write(buffer, 0, length);
          carried.addAndGet(length);
          int limit = bytesASecond;
          TimeUnit.NANOSECONDS.sleep(limit == 0 ? 0 : TimeUnit.SECONDS.toNanos(length) / limit);
        }
      }
    } catch (IOException | InterruptedException expected) {
      // One side was closed, and now both are.
    }
  }
}

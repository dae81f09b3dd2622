package dev.casaba.support;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A loopback proxy that reads requests slowly, or stops, so that the sender's writes block. */
public final class StallingProxy implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final int BUFFER = 32 * 1024;

  private final ServerSocket listener = new ServerSocket();
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile long allowance = Long.MAX_VALUE;
  private volatile long bytesPerSecond = Long.MAX_VALUE;

  public StallingProxy(int targetPort) throws IOException {
    // Small, so that what the sender has got rid of has nearly arrived.
    listener.setReceiveBufferSize(BUFFER);
    listener.bind(new InetSocketAddress(LOOPBACK, 0));
    inBackground(
        () -> {
          while (true) {
            relay(listener.accept(), new Socket(LOOPBACK, targetPort));
          }
        });
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Stops reading each connection, for good, once it has sent more than this in all. */
  public void stallAfter(long bytes) {
    allowance = bytes;
  }

  public void slowTo(long newBytesPerSecond) {
    bytesPerSecond = newBytesPerSecond;
  }

  private void relay(Socket caller, Socket target) throws IOException {
    for (Socket socket : List.of(caller, target)) {
      sockets.add(socket);
      socket.setTcpNoDelay(true);
    }
    inBackground(
        () -> {
          target.getInputStream().transferTo(caller.getOutputStream());
          caller.close();
        });
    inBackground(() -> relayRequests(caller, target));
  }

  private void relayRequests(Socket caller, Socket target)
      throws IOException, InterruptedException {
    var buffer = new byte[BUFFER];
    long sent = 0;
    for (int length; (length = caller.getInputStream().read(buffer)) >= 0; ) {
      sent += length;
      if (sent > allowance) {
        return;
      }
      target.getOutputStream().write(buffer, 0, length);
      TimeUnit.MICROSECONDS.sleep(length * 1_000_000L / bytesPerSecond);
    }
    target.close();
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private static void inBackground(Work work) {
    var thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException e) {
                // A socket was closed, which is how this ends.
              }
            },
            "stalling-proxy");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Closeable socket : sockets) {
      socket.close();
    }
  }
}

package dev.casaba.it.harness;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** A TCP proxy from a free loopback port to another, whose connections fail on command. */
public final class Proxy implements AutoCloseable {
  /** The target of a proxy that has none for now, and closes each new connection. */
  public static final int NOWHERE = 0;

  /** The bandwidth of a proxy that passes bytes on as fast as they come. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final IntSupplier targetPort;
  private final ServerSocket listener;
  private final Set<Connection> open = ConcurrentHashMap.newKeySet();
  private volatile long bytesASecond = UNLIMITED;
  private boolean swallowsNewConnections;

  /** Asks for the port at each new connection, so the target can restart on another. */
  public Proxy(IntSupplier targetPort) {
    this.targetPort = targetPort;
    try {
      listener = new ServerSocket(0, 128, LOOPBACK);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(this::acceptAll);
  }

  public static Proxy to(int port) {
    return new Proxy(() -> port);
  }

  public int port() {
    return listener.getLocalPort();
  }

  public String address() {
    return LOOPBACK.getHostAddress() + ":" + port();
  }

  /** Slows each direction of each connection, open or new, until it is changed or healed. */
  public void limit(long bytesASecond) {
    this.bytesASecond = bytesASecond;
  }

  /** Closes the open connections. */
  public synchronized void cut() {
    open.forEach(Connection::close);
  }

  /** Swallows every byte of open and new connections, and tells neither end, even of a close. */
  public synchronized void blackHole() {
    swallowsNewConnections = true;
    blackHoleOpenConnections();
  }

  /** As {@link #blackHole}, but new connections work. */
  public synchronized void blackHoleOpenConnections() {
    open.forEach(Connection::swallowAll);
  }

  /** On the open connections, requests still arrive but their answers do not. */
  public synchronized void loseAnswers() {
    open.forEach(connection -> connection.losesAnswers = true);
  }

  /** Lifts the limit, lets new connections work, and closes those that may have lost bytes. */
  public synchronized void heal() {
    swallowsNewConnections = false;
    bytesASecond = UNLIMITED;
    open.stream().filter(connection -> connection.losesAnswers).forEach(Connection::close);
  }

  @Override
  public synchronized void close() {
    closeQuietly(listener);
    cut();
  }

  private void acceptAll() {
    try {
      while (true) {
        admit(new Connection(listener.accept()));
      }
    } catch (IOException e) {
      close();
    }
  }

  private synchronized void admit(Connection connection) {
    open.add(connection);
    int port = targetPort.getAsInt();
    if (listener.isClosed() || (port == NOWHERE && !swallowsNewConnections)) {
      connection.close();
    } else if (swallowsNewConnections) {
      connection.swallowAll();
    } else {
      inBackground(() -> connection.relayTo(port));
    }
  }

  private final class Connection {
    private final Socket caller;
    private final Socket target = new Socket(java.net.Proxy.NO_PROXY);
    private volatile boolean losesRequests;
    private volatile boolean losesAnswers;

    Connection(Socket caller) {
      this.caller = caller;
    }

    void swallowAll() {
      losesAnswers = true;
      losesRequests = true;
    }

    void relayTo(int port) {
      try {
        target.connect(new InetSocketAddress(LOOPBACK, port));
        target.setTcpNoDelay(true);
        caller.setTcpNoDelay(true);
      } catch (IOException e) {
        close();
        return;
      }
      inBackground(() -> pump(target, caller, () -> losesAnswers));
      pump(caller, target, () -> losesRequests);
    }

    private void pump(Socket from, Socket to, BooleanSupplier loses) {
      var buffer = new byte[32 * 1024];
      try {
        for (int length; (length = from.getInputStream().read(buffer, 0, portion(buffer))) >= 0; ) {
          if (!loses.getAsBoolean()) {
            to.getOutputStream().write(buffer, 0, length);
            TimeUnit.NANOSECONDS.sleep(TimeUnit.SECONDS.toNanos(length) / bytesASecond);
          }
        }
      } catch (IOException | InterruptedException e) {
        // A reset ends a connection as a close does.
      }
      if (!loses.getAsBoolean()) {
        close();
      }
    }

    /** At most a fiftieth of a second's worth, so that a slow link is also a steady one. */
    private int portion(byte[] buffer) {
      return (int) Math.max(1, Math.min(buffer.length, bytesASecond / 50));
    }

    void close() {
      open.remove(this);
      closeQuietly(caller);
      closeQuietly(target);
    }
  }

  private static void inBackground(Runnable work) {
    var thread = new Thread(work, "proxy");
    thread.setDaemon(true);
    thread.start();
  }

  private static void closeQuietly(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // It is closed all the same.
    }
  }
}

package dev.casaba.store.postgres;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import javax.net.SocketFactory;
import org.postgresql.Driver;

/** Gives the driver {@link TimedSocket}s. It is public because the driver makes it by name. */
public final class TimedSocketFactory extends SocketFactory {
  private static final String FACTORY = "socketFactory";
  private static final String KEY = "casabaSocketKey";

  /** The driver hands on nothing but text, so this holds the rest while a connection is opened. */
  private static final Map<String, BooleanSupplier> OPENING = new ConcurrentHashMap<>();

  private final BooleanSupplier isPeerBusy;

  public TimedSocketFactory(Properties settings) {
    isPeerBusy = OPENING.getOrDefault(settings.getProperty(KEY, ""), () -> false);
  }

  /** Not if the user has named a factory, or the driver's class loader cannot see this one. */
  static boolean suits(Properties parsedUrl) {
    try {
      return parsedUrl.getProperty(FACTORY) == null
          && Class.forName(TimedSocketFactory.class.getName(), false, Driver.class.getClassLoader())
              .equals(TimedSocketFactory.class);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Adds itself to the settings, and connects with them. */
  static Connection connect(String url, Properties settings, BooleanSupplier isPeerBusy)
      throws SQLException {
    String key = UUID.randomUUID().toString();
    settings.setProperty(FACTORY, TimedSocketFactory.class.getName());
    settings.setProperty(KEY, key);
    OPENING.put(key, isPeerBusy);
    try {
      return requireNonNull(new Driver().connect(url, settings));
    } finally {
      OPENING.remove(key);
    }
  }

  @Override
  public Socket createSocket() throws IOException {
    return new TimedSocket(isPeerBusy);
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return connected(new InetSocketAddress(host, port), new InetSocketAddress(0));
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return connected(new InetSocketAddress(host, port), new InetSocketAddress(0));
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    return connected(new InetSocketAddress(host, port), new InetSocketAddress(local, localPort));
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    return connected(new InetSocketAddress(host, port), new InetSocketAddress(local, localPort));
  }

  private Socket connected(InetSocketAddress remote, InetSocketAddress local) throws IOException {
    Socket socket = createSocket();
    try {
      socket.bind(local);
      socket.connect(remote);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }
}

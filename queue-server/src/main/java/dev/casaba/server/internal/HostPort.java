package dev.casaba.server.internal;

import static java.util.Objects.requireNonNullElse;

import dev.casaba.model.Text;
import dev.casaba.server.StartException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An address to listen on. Port 0 takes any free one. */
public record HostPort(String host, int port) {
  private static final Pattern FORM = Pattern.compile("(?:\\[([^]]+)]|([^:\\s\\[]+)):(\\d{1,5})");

  /**
   * Reads {@code HOST:PORT}, with an IPv6 address in brackets.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public static HostPort parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
      throw new IllegalArgumentException(
          "expected HOST:PORT, such as 127.0.0.1:7450, got " + Text.quote(text));
    }
    return new HostPort(
        requireNonNullElse(parts.group(1), parts.group(2)), Integer.parseInt(parts.group(3)));
  }

  static void requireHostName(String name) {
    if (!name.matches("[A-Za-z0-9._-]+")) {
      throw new IllegalArgumentException(
          "expected a host name without a port, such as jobs.example.com, got " + Text.quote(name));
    }
  }

  StartException cannotListen(IOException failure) {
    String reason = String.valueOf(requireNonNullElse(failure.getCause(), failure).getMessage());
    return new StartException(
        "cannot listen on "
            + this
            + ": "
            + (reason.contains("in use")
                ? "the port is in use; stop what uses it, or listen on another"
                : reason),
        failure);
  }

  InetSocketAddress resolve() {
    var address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new StartException("cannot listen on " + this + ": the host is unknown", null);
    }
    return address;
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}

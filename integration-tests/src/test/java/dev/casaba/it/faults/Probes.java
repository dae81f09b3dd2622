package dev.casaba.it.faults;

import dev.casaba.it.harness.Running;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** The web port of a server process. */
record Probes(URI url) {
  static final String ANNOUNCEMENT = "Its dashboard is at ";

  static Probes of(Running server) {
    return new Probes(URI.create(server.awaitLine(ANNOUNCEMENT)));
  }

  int status(String path) throws IOException {
    var request = (HttpURLConnection) url.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    try {
      return request.getResponseCode();
    } finally {
      request.disconnect();
    }
  }
}

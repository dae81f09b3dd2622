package dev.casaba.web;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.casaba.engine.Engine;
import java.io.IOException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** Serves the dashboard, probes and metrics on the JDK's HTTP server, which starts at once. */
public final class WebServer implements AutoCloseable {
  private final HttpServer http;
  private final JdkThreads jdkThreads;
  private final ExchangeThreads threads = new ExchangeThreads();

  /**
   * Starts serving. The engine stays the caller's to close, after this.
   *
   * @throws IOException if the address cannot be had
   */
  public static WebServer start(WebConfig config, Engine engine) throws IOException {
    var jdkThreads = new JdkThreads();
    HttpServer http = jdkThreads.adopt(() -> bind(config));
    return new WebServer(http, new Router(config, engine, http.getAddress().getPort()), jdkThreads);
  }

  private WebServer(HttpServer http, Router router, JdkThreads jdkThreads) throws IOException {
    this.http = http;
    this.jdkThreads = jdkThreads;
    http.setExecutor(threads);
    http.createContext("/", router);
    jdkThreads.adopt(
        () -> {
          http.start();
          return http;
        });
  }

  /** Tells the handler if a thread of the JDK's server dies, as nothing replaces one. */
  public void reportFailuresTo(Thread.UncaughtExceptionHandler handler) {
    jdkThreads.reportFailuresTo(handler);
  }

  private static HttpServer bind(WebConfig config) throws IOException {
    SSLContext tls = config.tls();
    if (tls == null) {
      return HttpServer.create(config.address(), 0);
    }
    HttpsServer https = HttpsServer.create(config.address(), 0);
    https.setHttpsConfigurator(
        new HttpsConfigurator(tls) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = tls.getDefaultSSLParameters();
            parameters.setNeedClientAuth(config.requireClientCertificate());
            connection.setSSLParameters(parameters);
          }
        });
    return https;
  }

  /** The port, which is known only now if 0 was asked for. */
  public int port() {
    return http.getAddress().getPort();
  }

  @Override
  public void close() {
    http.stop(0);
    threads.close();
  }
}

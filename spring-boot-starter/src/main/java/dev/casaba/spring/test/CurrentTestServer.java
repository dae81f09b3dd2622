package dev.casaba.spring.test;

import dev.casaba.client.internal.Internals;
import dev.casaba.testing.TestServer;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.MethodDescriptor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A channel to the server of the test that is running, so that one application context serves many
 * tests.
 */
final class CurrentTestServer extends Channel implements AutoCloseable {
  private final Supplier<TestServer.Builder> settings;
  private @Nullable TestServer server;

  CurrentTestServer(Supplier<TestServer.Builder> settings) {
    this.settings = settings;
  }

  /** Starts one if need be, as the application may enqueue while it starts. */
  synchronized TestServer get() {
    if (server == null) {
      server = settings.get().start();
    }
    return server;
  }

  @Override
  public <Q, R> ClientCall<Q, R> newCall(MethodDescriptor<Q, R> method, CallOptions options) {
    return channel().newCall(method, options);
  }

  @Override
  public String authority() {
    return "the test kit";
  }

  private Channel channel() {
    return Internals.link(get().queue("any")).servers().current().channel();
  }

  /**
   * Handlers that are still running may call the server, so this waits for them without the lock.
   */
  @Override
  public void close() {
    TestServer ending;
    synchronized (this) {
      ending = server;
    }
    try {
      if (ending != null) {
        ending.close();
      }
    } finally {
      synchronized (this) {
        server = null;
      }
    }
  }
}

package dev.casaba.it.chaos;

import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Proxy;
import dev.casaba.it.harness.Running;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Waits;
import java.io.IOException;
import java.util.List;

/** A place in the cluster for a server, which one process after another fills. */
final class ServerNode implements Node {
  private final String name;
  private final Processes processes;
  private final List<String> options;
  private volatile Running process;
  private volatile int port = Proxy.NOWHERE;

  ServerNode(String name, Processes processes, List<String> options) {
    this.name = name;
    this.processes = processes;
    this.options = options;
  }

  /** A new proxy to whichever process is serving. */
  Proxy newLink() {
    return new Proxy(() -> process != null && process.isAlive() ? port : Proxy.NOWHERE);
  }

  /** A server does not start without its database, so this tries again, as a supervisor would. */
  @Override
  public void start() throws IOException {
    port = Proxy.NOWHERE;
    long deadline = System.nanoTime() + Waits.PATIENCE.toNanos();
    while (true) {
      try {
        Server server = processes.serve(options.toArray(String[]::new));
        process = server.process();
        port = Integer.parseInt(server.address().replaceFirst(".*:", ""));
        return;
      } catch (AssertionError failure) {
        if (System.nanoTime() > deadline) {
          throw failure;
        }
      }
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Running process() {
    return process;
  }
}

package dev.casaba.spring;

import dev.casaba.server.CasabaServer;

/** A bean that changes the embedded server's settings, after the properties have been applied. */
@FunctionalInterface
public interface CasabaServerCustomizer {
  /** Called before the server starts. */
  void customize(CasabaServer.Builder server);
}

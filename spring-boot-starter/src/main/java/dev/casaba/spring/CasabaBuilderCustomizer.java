package dev.casaba.spring;

import dev.casaba.client.Casaba;

/** A bean that changes the client's settings, after the properties have been applied. */
@FunctionalInterface
public interface CasabaBuilderCustomizer {
  /** Called once for each client. */
  void customize(Casaba.Builder client);
}

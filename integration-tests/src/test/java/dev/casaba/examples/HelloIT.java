package dev.casaba.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The whole programs of the manual, each in a JVM of its own. */
class HelloIT extends Example {
  @AutoClose private final Processes processes = new Processes();

  @Test
  void printsTheHash() throws Exception {
    byte[] hash = MessageDigest.getInstance("SHA-256").digest("melon".getBytes(UTF_8));

    assertThat(processes.main(Hello.class, address()).awaitSuccess().lines())
        .contains(HexFormat.of().formatHex(hash));
  }

  @Test
  void theShopGetsItsPrice() throws Exception {
    processes.main(Pricer.class, address());

    assertThat(processes.main(Shop.class, address()).awaitSuccess().lines()).contains("42");
  }
}

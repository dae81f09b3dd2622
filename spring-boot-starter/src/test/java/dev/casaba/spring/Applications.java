package dev.casaba.spring;

import dev.casaba.client.Task;
import dev.casaba.server.CasabaServer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts real applications with the starter, and closes them after the test. */
final class Applications implements AfterEachCallback {
  static final Task<String, String> ECHO =
      Task.of("echo", String.class, String.class).withQueue("default");
  static final String EMBEDDED = "casaba.embedded.store=memory";

  private final Deque<ConfigurableApplicationContext> started = new ArrayDeque<>();

  @ImportAutoConfiguration({CasabaAutoConfiguration.class, SslAutoConfiguration.class})
  static class Starter {}

  static class Echo {
    @JobHandler(task = "echo")
    String echo(String text) {
      return text;
    }
  }

  /** Takes properties as {@code key=value}, classes of beans, and initializers. */
  ConfigurableApplicationContext start(Object... parts) {
    var application =
        new SpringApplicationBuilder(Starter.class)
            .web(WebApplicationType.NONE)
            .bannerMode(Banner.Mode.OFF)
            .registerShutdownHook(false)
            .properties(
                "casaba.embedded.listen=127.0.0.1:0",
                "casaba.embedded.web=off",
                "casaba.retry-time=0");
    for (Object part : parts) {
      if (part instanceof String property) {
        application.properties(property);
      } else if (part instanceof Class<?> bean) {
        application.sources(bean);
      } else {
        application.initializers((ApplicationContextInitializer<?>) part);
      }
    }
    ConfigurableApplicationContext context = application.run();
    started.push(context);
    return context;
  }

  static ApplicationContextInitializer<ConfigurableApplicationContext> bean(
      String name, Object bean) {
    return context -> context.getBeanFactory().registerSingleton(name, bean);
  }

  /** The address of a server that has stopped, on which another can start. */
  static String addressOfAStoppedServer() {
    try (var server = CasabaServer.inMemory().listen("127.0.0.1:0").start()) {
      return server.address();
    }
  }

  @Override
  public void afterEach(ExtensionContext test) {
    while (!started.isEmpty()) {
      started.pop().close();
    }
  }
}

package dev.casaba.spring;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.Task;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

/** The first example of the manual. */
@ExtendWith(OutputCaptureExtension.class)
class FirstJobTest {
  @RegisterExtension final Applications applications = new Applications();

  static class Application {
    @JobHandler(task = "greet")
    void greet(String name) {
      System.out.println("Hello, " + name);
    }

    @Bean
    ApplicationRunner enqueue(Casaba casaba) {
      return args ->
          casaba.queue("default").async(Task.of("greet", String.class, Void.class), "Ada");
    }
  }

  @Test
  void greets(@TempDir Path jobs, CapturedOutput output) {
    try (var application = applications.start("casaba.embedded.store=" + jobs, Application.class)) {
      eventually(() -> assertThat(output).contains("Hello, Ada"));
    }
  }
}

package dev.casaba.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Programs beyond the JDK that some tests need. */
public final class Tools {
  private Tools() {}

  /** For a test of the plain build: without the program it is skipped, except on CI. */
  public static String require(String name) {
    if ("true".equals(System.getenv("CI"))) {
      assertThat(find(name)).as("%s, which CI must install", name).isPresent();
    }
    return orSkip(name);
  }

  public static String orSkip(String name) {
    Optional<String> found = find(name);
    if (found.isEmpty()) {
      System.err.println("Skipping a test, as " + name + " is not installed");
    }
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.get();
  }

  private static Optional<String> find(String name) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
        .map(directory -> Path.of(directory, name))
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst();
  }
}

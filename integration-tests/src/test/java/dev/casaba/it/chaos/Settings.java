package dev.casaba.it.chaos;

import dev.casaba.model.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The system properties that size the runs. */
final class Settings {
  private Settings() {}

  static List<Backend.Kind> stores() {
    return list("chaos.stores", "embedded,postgres")
        .map(name -> Backend.Kind.valueOf(name.toUpperCase(Locale.ROOT)))
        .toList();
  }

  static List<Long> seeds() {
    return list("chaos.seeds", "1").map(Long::valueOf).toList();
  }

  /** For each seed, as is the next. */
  static int jobs() {
    return Integer.parseInt(System.getProperty("chaos.jobs", "50000"));
  }

  static int faults() {
    return Integer.parseInt(System.getProperty("chaos.faults", "48"));
  }

  static Duration soakTime() {
    return Durations.parse(System.getProperty("soak.time", "15m"));
  }

  static int soakJobsPerSecond() {
    return Integer.parseInt(System.getProperty("soak.rate", "300"));
  }

  private static Stream<String> list(String property, String byDefault) {
    return Stream.of(System.getProperty(property, byDefault).split(",", -1)).map(String::strip);
  }
}

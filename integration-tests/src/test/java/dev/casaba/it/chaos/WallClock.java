package dev.casaba.it.chaos;

import dev.casaba.it.harness.Processes;
import dev.casaba.support.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Map;

/** The time of day of the processes that are given its variables. Their monotonic clock is real. */
final class WallClock {
  private final String library;
  private final Path file;
  private long offsetSeconds;

  WallClock() throws IOException, InterruptedException {
    var where =
        new ProcessBuilder(Tools.orSkip("faketime"), "-m", "-f", "+0", "printenv", "LD_PRELOAD");
    try (var processes = new Processes()) {
      library = processes.start("faketime", where).awaitSuccess();
      file = processes.temporaryDirectory().resolve("clock");
    }
    step(0);
  }

  Map<String, String> variables() {
    return Map.of(
        "LD_PRELOAD", library,
        "FAKETIME_TIMESTAMP_FILE", file.toString(),
        // So that all of a database's processes see a step at once.
        "FAKETIME_NO_CACHE", "1",
        "FAKETIME_DONT_FAKE_MONOTONIC", "1",
        "FAKETIME_FORCE_MONOTONIC_FIX", "0",
        "NO_FAKE_STAT", "1");
  }

  synchronized void step(long seconds) throws IOException {
    offsetSeconds += seconds;
    Path draft = Files.writeString(file.resolveSibling("draft"), "%+d%n".formatted(offsetSeconds));
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  synchronized Instant now() {
    return Instant.now().plusSeconds(offsetSeconds);
  }
}

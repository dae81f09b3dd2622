package dev.casaba.it.chaos;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.casaba.it.harness.Preload;
import dev.casaba.it.harness.Processes;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;

/** The time of day of the processes that are given its variables. Their monotonic clock is real. */
final class WallClock {
  private final Path library;
  private final Path file;
  private final LongBuffer offsetSeconds;

  WallClock() throws Exception {
    try (var processes = new Processes()) {
      Path directory = processes.temporaryDirectory();
      library = Preload.build(WallClock.class.getResource("wall-clock.c"), directory);
      file = directory.resolve("clock");
    }
    try (var channel = FileChannel.open(file, CREATE_NEW, READ, WRITE)) {
      offsetSeconds =
          channel
              .map(MapMode.READ_WRITE, 0, Long.BYTES)
              .order(ByteOrder.nativeOrder())
              .asLongBuffer();
    }
  }

  Map<String, String> variables() {
    return Map.of("LD_PRELOAD", library.toString(), "CLOCK_OFFSET", file.toString());
  }

  synchronized void step(long seconds) {
    offsetSeconds.put(0, offsetSeconds.get(0) + seconds);
  }

  synchronized Instant now() {
    return Instant.now().plusSeconds(offsetSeconds.get(0));
  }
}

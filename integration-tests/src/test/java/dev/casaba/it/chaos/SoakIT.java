package dev.casaba.it.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.Durations;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Retention;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The chaos run's clients at a steady rate, with no faults, and nothing kept for long. */
@Tag("chaos")
class SoakIT {
  private static final int SAMPLES = 30;
  private static final int KIB = 1024;
  private static final int KEPT_SECONDS = 20;

  @ParameterizedTest
  @MethodSource("dev.casaba.it.chaos.Settings#stores")
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  void everythingLevelsOff(Backend.Kind store) throws Exception {
    Duration time = Settings.soakTime();
    int rate = Settings.soakJobsPerSecond();
    try (var cluster =
            new Cluster(
                "soak-" + store, store, 1, Map.of(), "--request-window", KEPT_SECONDS + "s");
        var clients = new Clients(cluster, new SplittableRandom(1));
        var tasks = new Tasks()) {
      cluster.start(shortRetention());
      List<Gauge> gauges = gauges(cluster);
      long start = System.nanoTime();
      // The load outlasts the samples, as an idle server would level off whatever it leaks.
      var sampled = new AtomicBoolean();
      clients.start(tasks, rate, sampled::get);
      tasks.start(
          () -> {
            sample(gauges, start, time);
            sampled.set(true);
          });
      tasks.awaitAll();
      var took = Duration.ofSeconds(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
      clients.awaitYields();

      System.out.printf("Soak on %s: %d jobs in %s%n", store, clients.traffic.jobs(), took);
      gauges.forEach(gauge -> System.out.println("  " + gauge));
      cluster.nodes().forEach(Cluster::assertAlive);
      assertThat(clients.traffic.jobs()).as("jobs").isGreaterThan(rate * took.toSeconds() * 3 / 4);
      assertThat(gauges).allMatch(Gauge::levelsOff, "levels off");
    }
  }

  private static void sample(List<Gauge> gauges, long start, Duration time) throws Exception {
    for (int i = 1; i <= SAMPLES; i++) {
      TimeUnit.NANOSECONDS.sleep(start + time.toNanos() * i / SAMPLES - System.nanoTime());
      for (Gauge gauge : gauges) {
        gauge.sample();
      }
    }
  }

  private static QueueSettings shortRetention() {
    var kept = Retention.newBuilder().setMaxAge(Durations.fromSeconds(KEPT_SECONDS)).build();
    return QueueSettings.newBuilder()
        .setSucceededRetention(kept)
        .setFailedRetention(kept)
        .setCancelledRetention(kept)
        .build();
  }

  private static List<Gauge> gauges(Cluster cluster) {
    var gauges = new ArrayList<Gauge>();
    gauges.add(new Gauge("store, KiB", KIB, () -> cluster.backend.bytes() / KIB));
    for (Node node : cluster.nodes()) {
      long pid = node.process().pid();
      gauges.add(new Gauge(node.name() + " live heap, KiB", 256, () -> liveHeap(pid) / KIB));
      gauges.add(new Gauge(node.name() + " threads", 2, () -> entries(pid, "task")));
      gauges.add(new Gauge(node.name() + " open files", 2, () -> entries(pid, "fd")));
    }
    return gauges;
  }

  /** A histogram collects the garbage first, and its last word is the total of bytes. */
  private static long liveHeap(long pid) throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    Process histogram =
        new ProcessBuilder(
                jcmd, "-J-XX:TieredStopAtLevel=1", Long.toString(pid), "GC.class_histogram")
            .start();
    String text = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
    return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
  }

  private static long entries(long pid, String directory) throws IOException {
    try (var entries = Files.list(Path.of("/proc", Long.toString(pid), directory))) {
      return entries.count();
    }
  }
}

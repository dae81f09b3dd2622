package dev.casaba.cli.bench;

import dev.casaba.worker.PoolOptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.ObjLongConsumer;
import org.HdrHistogram.Histogram;

/** Warms workloads up, times them, and reports their figures by name. */
record Benchmark(
    Duration warmUp, int samples, int tenSlotsJobs, int bulkJobs, ObjLongConsumer<String> report) {
  private static final int SLOTS = 10;
  private static final int IN_FLIGHT = 1000;
  private static final int ROUNDS = 3;

  void run(Set<Workload> workloads, String producerServer, String workerServer) throws Exception {
    var rigs = new EnumMap<Workload, Rig>(Workload.class);
    try {
      for (Workload workload : workloads) {
        int prefetch = workload == Workload.BULK ? IN_FLIGHT - SLOTS : 0;
        var options = PoolOptions.defaults().slots(SLOTS).prefetch(prefetch);
        var rig = new Rig(workload.toString(), producerServer, workerServer, options);
        rigs.put(workload, rig);
        rig.awaitReady();
      }
      warm(rigs);
      for (Map.Entry<Workload, Rig> rig : rigs.entrySet()) {
        measure(rig.getKey(), rig.getValue());
      }
    } finally {
      rigs.values().forEach(Rig::close);
    }
  }

  /** In turn, as code that was compiled for one workload alone is thrown away at the next. */
  private void warm(Map<Workload, Rig> rigs) throws Exception {
    long start = System.nanoTime();
    while (!rigs.isEmpty() && System.nanoTime() - start < warmUp.toNanos()) {
      for (Map.Entry<Workload, Rig> rig : rigs.entrySet()) {
        round(rig.getKey(), rig.getValue());
      }
    }
  }

  private void measure(Workload workload, Rig rig) throws Exception {
    var rounds = new TreeMap<String, List<Long>>();
    for (int i = 0; i < ROUNDS; i++) {
      round(workload, rig)
          .forEach(
              (name, figure) ->
                  rounds.computeIfAbsent(name, first -> new ArrayList<>()).add(figure));
    }
    rounds.forEach(
        (name, figures) ->
            report.accept(
                workload + "_" + name, figures.stream().sorted().toList().get(ROUNDS / 2)));
    rig.awaitCommitted();
  }

  private Map<String, Long> round(Workload workload, Rig rig) throws Exception {
    return switch (workload) {
      case PICKUP, PICKUP_TWO_SERVERS -> latency(rig::pickup);
      case CALL -> latency(rig::call);
      case TEN_SLOTS -> Map.of("jobs_per_s", Math.round(rig.throughput(tenSlotsJobs)));
      case BULK -> Map.of("jobs_per_s", Math.round(rig.throughput(bulkJobs)));
    };
  }

  private Map<String, Long> latency(Callable<Long> once) throws Exception {
    var nanos = new Histogram(4);
    for (int i = 0; i < samples; i++) {
      nanos.recordValue(once.call());
    }
    return Map.of(
        "p50_us", Math.round(nanos.getValueAtPercentile(50) / 1e3),
        "p99_us", Math.round(nanos.getValueAtPercentile(99) / 1e3));
  }
}

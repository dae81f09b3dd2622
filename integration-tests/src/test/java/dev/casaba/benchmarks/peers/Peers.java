package dev.casaba.benchmarks.peers;

import static dev.casaba.cli.bench.Workload.CALL;
import static dev.casaba.cli.bench.Workload.CALL_BESIDE_FLOOD;
import static dev.casaba.cli.bench.Workload.PICKUP;
import static dev.casaba.cli.bench.Workload.PICKUP_TWO_SERVERS;

import dev.casaba.cli.bench.Benchmark;
import dev.casaba.cli.bench.Rig;
import dev.casaba.cli.bench.Workload;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * Usage: {@code WARM_UP=SECONDS Peers PEER PORT [WORKLOAD...]}, for a broker or a database on
 * loopback.
 */
public final class Peers {
  private Peers() {}

  public static void main(String[] args) throws Exception {
    String peer = args[0];
    int port = Integer.parseInt(args[1]);
    Rig.Factory system =
        switch (peer) {
          case "rabbitmq" -> (name, shape, onJob) -> new RabbitRig(port, name, shape, onJob);
          case "db-scheduler" ->
              (name, shape, onJob) -> new DbSchedulerRig(new Database(port, name), shape, onJob);
          case "jobrunr" ->
              (name, shape, onJob) -> new JobRunrRig(new Database(port, name), name, shape, onJob);
          default -> throw new IllegalArgumentException("unknown peer " + peer);
        };
    Set<Workload> workloads =
        EnumSet.complementOf(EnumSet.of(CALL, CALL_BESIDE_FLOOD, PICKUP_TWO_SERVERS));
    if (!peer.equals("rabbitmq")) {
      // They poll, so it would show only the interval.
      workloads.remove(PICKUP);
    }
    if (args.length > 2) {
      workloads.retainAll(Stream.of(args).skip(2).map(Workload::parse).toList());
    }
    int status = 1;
    try {
      new Benchmark(
              Duration.ofSeconds(Long.parseLong(System.getenv("WARM_UP"))),
              Benchmark.USUAL_ROUND,
              Benchmark.USUAL_SAMPLES,
              Map.of(),
              (figure, value) -> System.out.println(peer + "\t" + figure + "\t" + value))
          .run(workloads, system);
      status = 0;
    } catch (Exception e) {
      LoggerFactory.getLogger(Peers.class).error("The benchmark of {} failed", peer, e);
    } finally {
      System.exit(status);
    }
  }
}

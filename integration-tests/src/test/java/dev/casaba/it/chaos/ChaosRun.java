package dev.casaba.it.chaos;

import com.google.protobuf.util.Durations;
import dev.casaba.it.harness.Running;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Retention;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * One seed on one store: load and faults, then calm until every job has ended. More rounds follow
 * until each check has had something to judge.
 */
record ChaosRun(Backend.Kind store, long seed, int jobs, int faults) {
  private static final int WORKERS = 3;
  private static final double FAULTS_PER_SECOND = 0.8;
  private static final int MOST_MORE_ROUNDS = 30;
  private static final int REQUESTS_A_ROUND = 30;

  /** Returns the directory of the journals. */
  Path play() throws Exception {
    var random = new SplittableRandom(seed);
    var clock = new WallClock();
    String lease = Rules.LEASE.toMillis() + "ms";
    try (var cluster =
            new Cluster(store + "-" + seed, store, WORKERS, clock.variables(), "--lease", lease);
        var journal = new Journal(cluster.directory, "run");
        var clients = new Clients(cluster, random);
        var operator = new Operator(cluster, clients.traffic, random.split());
        var bulk = new BulkOperator(cluster, random.split());
        var side = new SideClient(cluster, random.split());
        var flows = new Flows(cluster)) {
      System.out.println(this + " writes to " + cluster.directory);
      cluster.start(keptThroughAnyStep());
      var reader = new StoreReader(cluster.backend);
      var steps = new ClockSteps(clock, reader, journal);
      var provoker = new Provoker(cluster, journal, steps, side);
      var load =
          new Load(
              clients,
              operator,
              bulk,
              side,
              flows,
              reader,
              journal,
              FAULTS_PER_SECOND * jobs / faults);

      boolean drained =
          load.runDuring(
              () -> new Nemesis(cluster, journal, steps, seed).run(faults, jobs, clients.traffic),
              () -> clients.traffic.jobs() >= jobs);
      for (int round = 0; drained && round < MOST_MORE_ROUNDS; round++) {
        Set<String> missing = Totals.missing(new History(Journal.readAll(cluster.directory)));
        if (missing.isEmpty()) {
          break;
        }
        System.out.println("Another round, for " + missing);
        long enough = clients.traffic.requests() + REQUESTS_A_ROUND;
        drained =
            load.runDuring(
                () -> provoker.provoke(missing, clients.traffic),
                () -> clients.traffic.requests() >= enough);
      }
      if (drained) {
        load.awaitYields();
        provoker.assertTheStoreFollowsTheClock();
      }
      cluster.nodes().forEach(Cluster::assertAlive);
      journal.write(reader.count());
      reader.readJobs(journal::write);
      flows.report(journal);
      journal.write(check(cluster));
      return cluster.directory;
    }
  }

  private static QueueSettings keptThroughAnyStep() {
    var kept = Retention.newBuilder().setMaxAge(Durations.fromDays(365)).build();
    return QueueSettings.newBuilder()
        .setSucceededRetention(kept)
        .setFailedRetention(kept)
        .setCancelledRetention(kept)
        .build();
  }

  private static Event.Checked check(Cluster cluster) throws IOException, InterruptedException {
    Running check = cluster.onTheStore("check");
    return new Event.Checked(check.awaitExit(), check.out() + check.err());
  }
}

package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;

import dev.casaba.v1.QueueSettings;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** One seed on one store: load and faults, then calm until every job has ended. */
record ChaosRun(Backend.Kind store, long seed, int jobs, int faults) {
  private static final int WORKERS = 3;
  private static final double FAULTS_PER_SECOND = 0.8;
  private static final int CENSUS_PERIOD_MILLIS = 5_000;

  /** Returns the directory of the journals. */
  Path play() throws Exception {
    var random = new SplittableRandom(seed);
    String lease = Rules.LEASE.toMillis() + "ms";
    try (var cluster = new Cluster(store + "-" + seed, store, WORKERS, "--lease", lease);
        var journal = new Journal(cluster.directory, "run");
        var clients = new Clients(cluster, random);
        var operator = new Operator(cluster, clients.traffic, random.split())) {
      System.out.println(this + " writes to " + cluster.directory);
      cluster.start(QueueSettings.getDefaultInstance());
      var reader = new StoreReader(cluster.backend);
      var calm = new AtomicBoolean();
      BooleanSupplier isDone = () -> calm.get() && clients.traffic.jobs() >= jobs;
      try (var tasks = new Tasks()) {
        clients.start(tasks, FAULTS_PER_SECOND * jobs / faults, isDone);
        tasks.start(() -> operator.run(isDone));
        tasks.start(() -> takeCensuses(reader, journal, isDone));
        tasks.start(
            () -> {
              new Nemesis(cluster, journal, seed).run(faults, jobs, clients.traffic);
              calm.set(true);
            });
        tasks.awaitAll();
      }
      if (drain(reader, operator)) {
        clients.awaitYields();
        operator.awaitYields();
      }
      cluster.nodes().forEach(Cluster::assertAlive);
      journal.write(reader.count());
      reader.readJobs(journal::write);
      return cluster.directory;
    }
  }

  private static void takeCensuses(StoreReader reader, Journal journal, BooleanSupplier isDone)
      throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      try {
        journal.write(reader.count());
      } catch (SQLException e) {
        System.out.println("No census this time: " + e.getMessage());
      }
      Thread.sleep(CENSUS_PERIOD_MILLIS);
    }
  }

  /** Returns false if jobs are stuck, which is left to the checker to tell of. */
  private static boolean drain(StoreReader reader, Operator operator)
      throws SQLException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (reader.unfinishedJobs() > 0) {
      if (System.nanoTime() > deadline) {
        return false;
      }
      operator.resumeAll();
      Thread.sleep(500);
    }
    return true;
  }
}

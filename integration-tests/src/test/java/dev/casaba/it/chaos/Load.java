package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;

import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** All who use or read the cluster in a chaos run. */
record Load(
    Clients clients,
    Operator operator,
    BulkOperator bulk,
    SideClient side,
    Flows flows,
    StoreReader reader,
    Journal journal,
    double jobsPerSecond) {
  private static final int CENSUS_PERIOD_MILLIS = 5_000;

  /**
   * Goes on until the faults are over and there has been enough, and then waits for every job.
   * Returns false if jobs are stuck, which is left to the checker to tell of.
   */
  boolean runDuring(Tasks.Work faults, BooleanSupplier isEnough) throws Exception {
    var calm = new AtomicBoolean();
    BooleanSupplier isDone = () -> calm.get() && isEnough.getAsBoolean();
    try (var tasks = new Tasks()) {
      clients.start(tasks, jobsPerSecond, isDone);
      tasks.start(() -> operator.run(isDone));
      tasks.start(() -> bulk.run(isDone));
      tasks.start(() -> side.sendLargeJobs(isDone));
      tasks.start(() -> flows.run(isDone));
      tasks.start(() -> takeCensuses(isDone));
      tasks.start(
          () -> {
            faults.run();
            calm.set(true);
          });
      tasks.awaitAll();
    }
    return drain();
  }

  void awaitYields() throws InterruptedException {
    clients.awaitYields();
    operator.awaitYields();
    side.awaitYields();
  }

  private void takeCensuses(BooleanSupplier isDone) throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      try {
        journal.write(reader.count());
      } catch (SQLException e) {
        System.out.println("No census this time: " + e.getMessage());
      }
      Thread.sleep(CENSUS_PERIOD_MILLIS);
    }
  }

  private boolean drain() throws SQLException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    // It also reads through a server, after which the embedded store's file has every commit.
    operator.resumeAll();
    while (!reader.unfinishedJobs().isEmpty()) {
      if (System.nanoTime() > deadline) {
        return false;
      }
      operator.resumeAll();
      Thread.sleep(500);
    }
    return true;
  }
}

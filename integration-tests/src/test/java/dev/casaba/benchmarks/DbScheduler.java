package dev.casaba.benchmarks;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;

/**
 * The throughput workloads on db-scheduler. Its argument is the port of a PostgreSQL on loopback.
 */
public final class DbScheduler {
  private static final long WARM_UP_NANOS = Duration.ofSeconds(15).toNanos();
  private static final Semaphore handled = new Semaphore(0);
  private static final OneTimeTask<String> NOOP =
      Tasks.oneTime("noop", String.class).execute((instance, context) -> handled.release());
  private static final HikariDataSource database = new HikariDataSource();
  private static long nextId;

  private DbScheduler() {}

  public static void main(String[] args) throws Exception {
    database.setJdbcUrl(
        "jdbc:postgresql://127.0.0.1:"
            + args[0]
            + "/postgres?user=postgres&reWriteBatchedInserts=true");
    database.setMaximumPoolSize(32);
    try (var connection = database.getConnection()) {
      connection
          .createStatement()
          .execute(
              """
          create table scheduled_tasks(task_name text, task_instance text, task_data bytea,
            execution_time timestamptz not null, picked bool not null, picked_by text,
            last_success timestamptz, last_failure timestamptz, consecutive_failures int,
            last_heartbeat timestamptz, version bigint not null, priority smallint,
            primary key(task_name, task_instance));
          create index on scheduled_tasks(execution_time)""");
    }
    measure("ten_slots", 10, 10_000, false);
    measure("ten_slots_prefetching", 10, 10_000, true);
    measure("bulk", 100, 40_000, true);
    System.exit(0);
  }

  private static void measure(String workload, int threads, int jobs, boolean prefetch)
      throws Exception {
    var scheduler =
        Scheduler.create(database, NOOP)
            .threads(threads)
            .pollingInterval(Duration.ofMillis(prefetch ? 20 : 1))
            .pollUsingLockAndFetch(prefetch ? 4.0 : 0.5, prefetch ? 20.0 : 1.0)
            .build();
    scheduler.start();
    // As long as each of Casaba's workloads gets.
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOS; ) {
      throughput(scheduler, 5_000);
    }
    var rounds = new double[3];
    for (int i = 0; i < rounds.length; i++) {
      if (workload.equals("bulk")) {
        vacuum();
      }
      rounds[i] = throughput(scheduler, jobs);
    }
    Arrays.sort(rounds);
    System.out.printf("db-scheduler\t%s_jobs_per_s\t%.0f%n", workload, rounds[1]);
    scheduler.stop();
  }

  /** It speeds up bulk. With ten slots, the rounds that follow it are several times slower. */
  private static void vacuum() throws SQLException {
    try (var connection = database.getConnection();
        var statement = connection.createStatement()) {
      statement.execute("vacuum scheduled_tasks");
    }
  }

  private static double throughput(Scheduler scheduler, int jobs) throws Exception {
    long start = System.nanoTime();
    for (int sent = 0; sent < jobs; sent += 1000) {
      List<TaskInstance<?>> batch = new ArrayList<>();
      for (int i = 0; i < 1000; i++) {
        batch.add(NOOP.instance("j" + nextId++, "x".repeat(100)));
      }
      scheduler.scheduleBatch(batch, Instant.now());
    }
    handled.acquire(jobs);
    return jobs * 1e9 / (System.nanoTime() - start);
  }
}

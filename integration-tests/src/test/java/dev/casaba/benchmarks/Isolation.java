package dev.casaba.benchmarks;

import static dev.casaba.benchmarks.Bench.ARGS;
import static dev.casaba.benchmarks.Bench.NOOP;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Batch;
import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Selection;
import dev.casaba.client.Task;
import dev.casaba.v1.JobFilter;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How long a quiet queue's enqueue waits while large work goes on in others, on a server with a 256
 * MB heap.
 */
final class Isolation {
  private interface Work {
    void run() throws Exception;
  }

  private static final int MIB = 1 << 20;
  private static final Task<byte[], byte[]> BYTES = Task.of("bytes", Codec.bytes(), Codec.bytes());

  private Isolation() {}

  /** Each of 1,500 jobs waits for all of 1,500 others, which are acked as one chunk. */
  static void twoStages(Bench bench) throws Exception {
    int size = 1_500;
    String[] labels =
        IntStream.range(0, size).mapToObj(i -> Integer.toString(i, 36)).toArray(String[]::new);
    Batch workflow = bench.producer.withDeadline(Bench.PATIENCE).batch();
    Stream.of(labels)
        .forEach(
            label -> workflow.add(NOOP.job(ARGS).in("first").with(JobOptions.none().label(label))));
    JobOptions afterAll = JobOptions.none().after(labels);
    IntStream.range(0, size).forEach(i -> workflow.add(NOOP.job(ARGS).in("second").with(afterAll)));
    measure(bench, "two_stages_enqueue", workflow::submit);
    measure(
        bench,
        "two_stages_ack",
        () -> {
          var worker = Worker.stateless().handleChunks(NOOP, size, ofSeconds(5), chunk -> {});
          try (var pool =
              WorkerPool.start(
                  bench.consumer.queue("first"),
                  worker,
                  PoolOptions.defaults().slots(1).stopOnExit(false))) {
            Bench.until(() -> bench.counts("second").getReady() == size);
          }
        });
    measure(
        bench,
        "two_stages_delete",
        () -> bench.producer.withDeadline(Bench.PATIENCE).admin().forceDeleteQueue("second"));
  }

  /** A job with 300,000 dependants, on two levels, fails and is retried. */
  static void cascade(Bench bench) throws Exception {
    int leaves = 9_999;
    int all = 30 * (1 + leaves);
    String root = bench.producer.queue("root").async(NOOP, ARGS).id();
    for (int i = 0; i < 30; i++) {
      JobOptions afterBranch =
          JobOptions.none()
              .afterJobs(
                  bench
                      .producer
                      .queue("tree")
                      .async(NOOP, ARGS, JobOptions.none().afterJobs(root))
                      .id());
      bench.enqueue(
          leaves, bench.producer.queue("tree")::batch, leaf -> NOOP.job(ARGS).with(afterBranch));
    }
    measure(
        bench,
        "cascade_fail",
        () -> {
          try (var pool = bench.work("root", Isolation::fail)) {
            Bench.until(() -> bench.counts("tree").getCancelled() == all);
          }
        });
    measure(
        bench,
        "cascade_revive",
        () -> {
          bench.producer.withDeadline(Bench.PATIENCE).admin().retryRevivingDependants(root);
          Bench.until(() -> bench.counts("tree").getBlocked() == all);
        });
  }

  private static void fail(String args) {
    throw new IllegalStateException("as planned");
  }

  /** Each bulk verb, on 500,000 small jobs and on 5,000 of 1 MiB. */
  static void bulkVerbs(Bench bench) throws Exception {
    bench.enqueue("small", 500_000);
    bulkVerbs(bench, "small", 500_000);
    int large = Integer.getInteger("large", 5_000);
    byte[] args = randomBytes(MIB);
    for (int i = 0; i < large; i++) {
      var unused = bench.producer.queue("large").async(BYTES, args);
    }
    bulkVerbs(bench, "large", large);
  }

  private static void bulkVerbs(Bench bench, String queue, int jobs) throws Exception {
    Function<String, Selection> all =
        name -> bench.producer.admin().select(JobFilter.newBuilder().setQueue(name).build());
    String other = queue + "-moved";
    measure(
        bench,
        queue + "_cancel",
        () -> assertThat(all.apply(queue).cancel().getChanged()).isEqualTo(jobs));
    measure(
        bench,
        queue + "_retry",
        () -> assertThat(all.apply(queue).retry().getChanged()).isEqualTo(jobs));
    measure(
        bench,
        queue + "_move",
        () -> assertThat(all.apply(queue).move(other).getChanged()).isEqualTo(jobs));
    measure(
        bench,
        queue + "_delete",
        () -> assertThat(all.apply(other).delete().getChanged()).isEqualTo(jobs));
  }

  /** 500,000 jobs come due together, and a job of another queue just after them. */
  static void dueTogether(Bench bench) throws Exception {
    int jobs = 500_000;
    Instant due = Instant.now().plusSeconds(60);
    bench.enqueue(
        jobs,
        bench.producer.queue("due")::batch,
        i -> NOOP.job(ARGS).with(JobOptions.none().dueTime(due)));
    Instant otherDue = due.plusMillis(500);
    var started = new CompletableFuture<Instant>();
    var unused =
        bench.producer.queue("other").async(NOOP, ARGS, JobOptions.none().dueTime(otherDue));
    try (var pool = bench.work("other", args -> started.complete(Instant.now()))) {
      assertThat(Instant.now()).as("the end of the enqueues").isBefore(due);
      Bench.until(() -> Instant.now().plusSeconds(4).isAfter(due));
      measure(
          bench, "due_together", () -> Bench.until(() -> bench.counts("due").getReady() == jobs));
      bench.report(
          "due_together_other_late_ms",
          (double) Duration.between(otherDue, started.join()).toMillis());
    }
  }

  /** 150 workers, each on a connection of its own, send a result of 3 MiB at once. */
  static void largeResults(Bench bench) throws Exception {
    int workers = 150;
    byte[] result = randomBytes(3 * MIB);
    var holding = new CountDownLatch(workers);
    var go = new CountDownLatch(1);
    var worker =
        Worker.stateless()
            .handle(
                BYTES,
                args -> {
                  holding.countDown();
                  Bench.await(go);
                  return result;
                });
    var toClose = new ArrayDeque<AutoCloseable>();
    try {
      for (int i = 0; i < workers; i++) {
        Casaba connection = Casaba.connect(bench.address());
        toClose.push(connection);
        toClose.push(
            WorkerPool.start(
                connection.queue("results"),
                worker,
                PoolOptions.defaults().slots(1).stopOnExit(false)));
      }
      bench.enqueue(workers, bench.producer.queue("results")::batch, i -> BYTES.job(new byte[1]));
      Bench.await(holding);
      measure(
          bench,
          "large_results",
          () -> {
            go.countDown();
            Bench.until(() -> bench.counts("results").getSucceeded() == workers);
          });
      assertThat(bench.producer.admin().filter(JobFilter.newBuilder().setQueue("results").build()))
          .allMatch(job -> job.getRuns() == 1);
    } finally {
      for (AutoCloseable each : toClose) {
        each.close();
      }
    }
  }

  private static byte[] randomBytes(int count) {
    var bytes = new byte[count];
    new Random(1).nextBytes(bytes);
    return bytes;
  }

  private static void measure(Bench bench, String name, Work work) throws Exception {
    var quiet = new QuietClient(bench);
    long start = System.nanoTime();
    work.run();
    bench.report(name + "_s", Bench.since(start).toMillis() / 1e3);
    bench.report(name + "_quiet", quiet.stop());
  }
}

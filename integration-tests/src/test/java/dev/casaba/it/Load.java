package dev.casaba.it;

import static dev.casaba.it.harness.SampleWorker.SQUARE;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.client.JobQueue;
import dev.casaba.v1.JobFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A client that keeps a queue busy with distinct jobs, and remembers each that was confirmed. */
public final class Load implements AutoCloseable {
  private static final int BATCH = 20;

  private final JobQueue queue;
  private final List<Job<Long>> confirmed = new ArrayList<>();
  private final AtomicInteger rounds = new AtomicInteger();
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final Future<?> producing;
  private volatile boolean finishing;

  public Load(JobQueue queue) {
    this.queue = queue;
    this.producing = thread.submit(this::produce);
  }

  /** Waits until work is seen to flow. */
  public void awaitMoreResults() {
    int enough = rounds.get() + 5;
    eventually(() -> assertThat(rounds.get() >= enough || producing.isDone()).isTrue());
  }

  /** Stops, checks that each confirmed job has its result and no other exists, and counts them. */
  public int finish() throws Exception {
    finishing = true;
    producing.get();
    var outcomes = confirmed.stream().map(job -> job.yieldFuture(PATIENCE)).toList();
    for (int i = 0; i < outcomes.size(); i++) {
      assertThat(outcomes.get(i).get().orElseThrow()).isEqualTo((long) i * i);
    }
    var squares = JobFilter.newBuilder().setQueue(queue.name()).setTask(SQUARE.name()).build();
    assertThat(queue.casaba().admin().filter(squares).count()).isEqualTo(confirmed.size());
    assertThat(queue.casaba().admin().status(queue.name()).getCounts().getRunning()).isZero();
    return confirmed.size();
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  /** Stays a batch ahead of the workers, so that some jobs always wait and some always run. */
  private void produce() {
    while (!finishing) {
      int first = confirmed.size();
      confirmed.addAll(
          queue.asyncAll(SQUARE, IntStream.range(first, first + BATCH).boxed().toList()));
      if (first > 0) {
        result(confirmed.get(first - 1));
        rounds.incrementAndGet();
      }
    }
  }
}

package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.casaba.client.Batch;
import dev.casaba.client.Casaba;
import dev.casaba.client.OverloadedException;
import dev.casaba.client.UnavailableException;
import dev.casaba.it.chaos.Event.Receipt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Sends one request after another, each until it is confirmed. It repeats some that were confirmed
 * on another server, and yields on a sample of its jobs.
 */
final class Client implements AutoCloseable {
  static final int COUNT = 4;

  private static final int ONE_REPEATED_IN = 10;
  private static final int ONE_YIELDED_IN = 32;

  private final String name;
  private final Traffic traffic;
  private final SplittableRandom random;
  private final Workload workload;
  private final Journal journal;
  private final Casaba usual;
  private final Casaba other;
  private final Yields yields;
  private int requests;

  Client(int index, Cluster cluster, Traffic traffic, SplittableRandom random) throws IOException {
    this.name = "client-" + index;
    this.traffic = traffic;
    this.random = random;
    workload = new Workload(index, random.split());
    journal = new Journal(cluster.directory, name);
    // Impatient, so that both the SDK's repeats and the program's own are tried.
    usual = cluster.client(index).deadline(ofSeconds(4)).retryTime(ofMillis(500)).build();
    other = cluster.client(index + 1).deadline(ofSeconds(4)).retryTime(ofMillis(500)).build();
    yields = new Yields(other, journal);
  }

  /** Goes no faster than its share of a rate, and makes up little of the time that it loses. */
  void run(double jobsPerSecondInAll, BooleanSupplier isDone) throws InterruptedException {
    long due = System.nanoTime();
    while (!isDone.getAsBoolean()) {
      List<Plan> plans = workload.nextRequest();
      enqueue(plans);
      due = Math.max(due, System.nanoTime() - ofSeconds(1).toNanos());
      due += (long) (1e9 * plans.size() * COUNT / jobsPerSecondInAll);
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
  }

  void awaitYields() throws InterruptedException {
    yields.awaitAll();
  }

  /** Sends one request, and yields on none of its jobs. */
  List<Receipt> send(List<Plan> plans) throws InterruptedException {
    String request = "%s-%09d".formatted(name, ++requests);
    journal.write(new Event.Sent(request, System.nanoTime(), plans));
    List<Receipt> receipts = submit(usual, request, plans);
    if (random.nextInt(ONE_REPEATED_IN) == 0) {
      submit(other, request, plans);
    }
    return receipts;
  }

  void enqueue(List<Plan> plans) throws InterruptedException {
    List<Receipt> receipts = send(plans);
    var made = new ArrayList<Traffic.Made>();
    for (int i = 0; i < plans.size(); i++) {
      if (!receipts.get(i).existing()) {
        made.add(new Traffic.Made(receipts.get(i).job(), plans.get(i)));
      }
      if (random.nextInt(ONE_YIELDED_IN) == 0 || i == plans.size() - 1) {
        yields.follow(receipts.get(i).job());
      }
    }
    traffic.add(made);
  }

  private List<Receipt> submit(Casaba casaba, String request, List<Plan> plans)
      throws InterruptedException {
    Batch batch = casaba.batch().requestId(request);
    boolean labelled = plans.stream().anyMatch(plan -> plan.parent() != Plan.NO_PARENT);
    plans.forEach(plan -> batch.add(plan.toJob(labelled)));
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      try {
        List<Receipt> receipts =
            batch.submit().jobs().stream()
                .map(job -> new Receipt(job.id(), job.existing()))
                .toList();
        journal.write(new Event.Confirmed(request, System.nanoTime(), receipts));
        return receipts;
      } catch (UnavailableException | OverloadedException e) {
        if (System.nanoTime() > deadline) {
          throw new AssertionError("No server took " + request + " for " + PATIENCE, e);
        }
        journal.write(new Event.Unanswered(request));
        traffic.addUnanswered();
        Thread.sleep(100);
      }
    }
  }

  @Override
  public void close() throws IOException {
    usual.close();
    other.close();
    journal.close();
  }
}

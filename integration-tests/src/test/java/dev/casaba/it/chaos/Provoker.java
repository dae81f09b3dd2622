package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Job;
import dev.casaba.it.harness.Proxy;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/** Brings about on purpose the events that need a fault and a job to meet. */
record Provoker(Cluster cluster, Journal journal, ClockSteps steps, SideClient client) {
  private static final int DELAY_MILLIS = 3_000;
  private static final int STEP_SECONDS = 3_600;

  /** The rest of what may be missing comes with more load. */
  void provoke(Set<String> missing, Traffic traffic) throws Exception {
    if (missing.contains(Totals.UNANSWERED)) {
      loseAnAnswer(traffic);
    }
    if (missing.contains(Totals.LOST_WORKER)) {
      killABusyWorker();
    }
    if (missing.contains(Totals.LARGE_ON_SLOW_LINK)) {
      client.alone(this::sendALargeJobSlowly);
    }
    if (missing.contains(Totals.DELAYED_OVER_STEP_BACK)) {
      stepDuringADelay(-STEP_SECONDS);
    }
    if (missing.contains(Totals.DELAYED_OVER_STEP_FORWARD)) {
      stepDuringADelay(STEP_SECONDS);
    }
  }

  /** Without this, steps that never reached the store would pass every check. */
  void assertTheStoreFollowsTheClock() throws Exception {
    steps.step(STEP_SECONDS);
    Instant before = steps.clock().now();
    Job<String> job = client.send(workload -> workload.soundJob(0, 0));
    job.yield(PATIENCE).orElseThrow();
    long finished = job.get().getFinishTime().getSeconds();
    assertThat(finished)
        .as("the store's time")
        .isBetween(before.getEpochSecond(), steps.clock().now().getEpochSecond());
  }

  private void loseAnAnswer(Traffic traffic) {
    long before = traffic.unanswered();
    long from = System.nanoTime();
    cluster.clientLinks.proxies().forEach(Proxy::blackHole);
    eventually(() -> assertThat(traffic.unanswered()).isGreaterThan(before));
    cluster.clientLinks.proxies().forEach(Proxy::heal);
    cluster.servers.forEach(server -> note(Fault.BLACK_HOLE_CLIENTS, server, from));
  }

  private void killABusyWorker() throws Exception {
    Job<String> job = client.send(workload -> workload.soundJob(Workload.LONG_JOB_MILLIS, 0));
    eventually(() -> assertThat(job.get().getRuns()).isPositive());
    long from = System.nanoTime();
    cluster.workers.forEach(worker -> worker.process().kill());
    for (WorkerNode worker : cluster.workers) {
      note(Fault.KILL_WORKER, worker, from);
      worker.start();
    }
  }

  private void sendALargeJobSlowly() throws InterruptedException {
    List<Proxy> links =
        cluster.workers.stream().flatMap(worker -> worker.links().proxies().stream()).toList();
    long from = System.nanoTime();
    links.forEach(link -> link.limit(Rules.SLOW_BYTES_PER_SECOND));
    client.send(workload -> workload.soundJob(0, Rules.LARGE_BYTES)).yield(PATIENCE);
    links.forEach(Proxy::heal);
    cluster.workers.forEach(worker -> note(Fault.SLOW_WORKER, worker, from));
  }

  private void stepDuringADelay(long seconds) throws Exception {
    Job<String> job = client.send(workload -> workload.soundJob(0, 0).delayed(DELAY_MILLIS));
    steps.step(seconds);
    job.yield(PATIENCE);
  }

  private void note(Fault fault, Node target, long from) {
    journal.write(new Event.Struck(fault, target.name(), from, System.nanoTime()));
  }
}

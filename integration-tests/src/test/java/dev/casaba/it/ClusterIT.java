package dev.casaba.it;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Timestamp;
import com.google.protobuf.util.Durations;
import com.google.protobuf.util.Timestamps;
import dev.casaba.client.Admin;
import dev.casaba.client.Batch;
import dev.casaba.client.Casaba;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Task;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Server;
import dev.casaba.support.Postgres;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.Rate;
import dev.casaba.worker.PoolOptions;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerPool;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Three server processes on PostgreSQL keep every rule exact, also while one is killed. */
class ClusterIT {
  private static final Task<Integer, Void> STEP = Task.of("step", Integer.class, Void.class);
  private static final int JOBS = 240;
  private static final int KEYS = 8;
  private static final int RATE = 25;
  private static final int RACERS = 64;

  @AutoClose private final Processes processes = new Processes();

  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final List<Casaba> clients = new ArrayList<>();
  private final List<WorkerPool> pools = new ArrayList<>();

  private final AtomicInteger running = new AtomicInteger();
  private final AtomicInteger mostRunning = new AtomicInteger();
  private final List<Integer> limitedRuns = new CopyOnWriteArrayList<>();
  private final Map<Integer, List<Integer>> runsByKey = new ConcurrentHashMap<>();

  /** Holds back the second half of the work, so that the kill falls in mid-run. */
  private final CountDownLatch killed = new CountDownLatch(1);

  @AfterEach
  void stop() {
    killed.countDown();
    pools.forEach(WorkerPool::shutdown);
    pools.forEach(WorkerPool::close);
    clients.forEach(Casaba::close);
  }

  @Test
  void limitsOrderCronAndNamesHoldThroughAKill() throws Exception {
    String[] store = Postgres.newStore();
    List<Server> servers =
        List.of(processes.serve(store), processes.serve(store), processes.serve(store));
    connectOneClientToEach(servers);
    Casaba survivor = clients.get(1);
    Admin admin = survivor.admin();
    startWork(survivor);
    eventually(
        () ->
            assertThat(admin.workers().map(worker -> worker.getServerId()).distinct()).hasSize(3));
    eventually(() -> assertThat(running).hasValue(5));
    eventually(() -> assertThat(limitedRuns).hasSize(JOBS / 2 + 5));
    eventually(() -> assertThat(jobsOf("ticks")).hasSizeGreaterThan(1));
    Set<String> sessions =
        admin.workers().map(worker -> worker.getId()).collect(Collectors.toSet());
    String doomed =
        admin.servers().stream()
            .filter(server -> server.getAddress().equals(servers.get(0).address()))
            .findAny()
            .orElseThrow()
            .getId();

    List<Future<Job<Void>>> racers = raceForOneName();
    servers.get(0).process().kill();
    long killedAt = System.nanoTime();
    killed.countDown();
    eventually(
        () ->
            assertThat(admin.workers().map(worker -> worker.getServerId()))
                .doesNotContain(doomed, ""));
    System.out.printf(
        "The killed server's workers were elsewhere after %d ms%n",
        (System.nanoTime() - killedAt) / 1_000_000);

    int ticksAtKill = jobsOf("ticks").size();
    for (String queue : List.of("limited", "ordered", "rated")) {
      eventually(() -> assertThat(admin.status(queue).getCounts().getSucceeded()).isEqualTo(JOBS));
    }
    eventually(() -> assertThat(jobsOf("ticks")).hasSizeGreaterThan(ticksAtKill + 1));
    assertThat(admin.workers().map(worker -> worker.getId()))
        .containsExactlyInAnyOrderElementsOf(sessions);
    assertThat(mostRunning).hasValue(5);
    assertThat(limitedRuns).hasSize(JOBS).doesNotHaveDuplicates();
    assertThat(runsByKey.values())
        .hasSize(KEYS)
        .allSatisfy(runs -> assertThat(runs).hasSize(2 * JOBS / KEYS).isSorted());
    assertRateHeld();
    assertThat(jobsOf("ticks").stream().map(job -> job.getMetadataOrThrow("casaba.tick")))
        .doesNotHaveDuplicates();
    assertThat(jobsOf("named")).hasSize(1);
    for (Future<Job<Void>> racer : racers) {
      assertThat(racer.get().id()).isEqualTo(jobsOf("named").get(0).getId());
    }
  }

  /** Each prefers its own server, and knows the others. */
  private void connectOneClientToEach(List<Server> servers) {
    var addresses = new ArrayList<>(servers.stream().map(Server::address).toList());
    for (int i = 0; i < servers.size(); i++) {
      clients.add(
          Casaba.builder()
              .addresses(addresses.toArray(String[]::new))
              .deadline(PATIENCE)
              .retryTime(PATIENCE)
              .build());
      Collections.rotate(addresses, -1);
    }
  }

  private void startWork(Casaba casaba) {
    Admin admin = casaba.admin();
    admin.startQueue("limited", QueueSettings.newBuilder().setMaxRunning(5).build());
    admin.startQueue("ordered", QueueSettings.newBuilder().setOrdered(true).build());
    admin.startQueue(
        "rated",
        QueueSettings.newBuilder()
            .setRate(Rate.newBuilder().setStarts(RATE).setPeriod(Durations.fromSeconds(1)))
            .build());
    admin.setSchedule("tick", "@every 1s", STEP.job(0).in("ticks"));
    for (Casaba client : clients) {
      var options = PoolOptions.defaults().slots(4).stopOnExit(false);
      pools.add(
          WorkerPool.start(
              client.queue("limited"),
              Worker.stateless().handle(STEP, this::limitedStep),
              options));
      pools.add(
          WorkerPool.start(
              client.queue("ordered"),
              Worker.stateless().handle(STEP, this::orderedStep),
              options));
      pools.add(
          WorkerPool.start(
              client.queue("rated"), Worker.stateless().handle(STEP, step -> null), options));
    }
    Batch batch = casaba.batch();
    for (int step = 0; step < JOBS; step++) {
      batch.add(STEP.job(step).in("limited")).add(STEP.job(step).in("rated"));
      batch.add(
          STEP.job(step)
              .in("ordered")
              .with(JobOptions.none().key("key-" + step % KEYS).priority(9 - step % 10)));
    }
    batch.submit();
  }

  private Void limitedStep(int step) throws InterruptedException {
    mostRunning.accumulateAndGet(running.incrementAndGet(), Math::max);
    limitedRuns.add(step);
    if (step >= JOBS / 2) {
      killed.await();
    }
    running.decrementAndGet();
    return null;
  }

  /** Notes its start and its end, so that an overlap shows as disorder. */
  private Void orderedStep(int step) throws InterruptedException {
    List<Integer> runs =
        runsByKey.computeIfAbsent(step % KEYS, key -> new CopyOnWriteArrayList<>());
    runs.add(step);
    if (step >= JOBS / 2) {
      killed.await();
    }
    runs.add(step);
    return null;
  }

  /** Returns as the racers set off. */
  private List<Future<Job<Void>>> raceForOneName() throws Exception {
    var start = new CyclicBarrier(RACERS + 1);
    List<Future<Job<Void>>> racers =
        IntStream.range(0, RACERS)
            .mapToObj(
                racer ->
                    threads.submit(
                        () -> {
                          start.await();
                          return clients
                              .get(racer % clients.size())
                              .queue("named")
                              .async(STEP, racer, JobOptions.none().name("only"));
                        }))
            .toList();
    start.await();
    return racers;
  }

  /** By the database's clock, as the handlers' own times would measure the machine's load too. */
  private void assertRateHeld() {
    List<Timestamp> starts =
        jobsOf("rated").stream()
            .map(job -> job.getStartTime())
            .sorted(Timestamps.comparator())
            .toList();
    for (int i = RATE; i < starts.size(); i++) {
      assertThat(Timestamps.between(starts.get(i - RATE), starts.get(i)).getSeconds()).isPositive();
    }
  }

  private List<dev.casaba.v1.Job> jobsOf(String queue) {
    return clients.get(1).admin().filter(JobFilter.newBuilder().setQueue(queue).build()).toList();
  }
}

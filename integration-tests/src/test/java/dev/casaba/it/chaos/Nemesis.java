package dev.casaba.it.chaos;

import dev.casaba.it.harness.Proxy;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Strikes as the jobs go by. The seed sets each fault's kind, target and length. Faults overlap,
 * except on one target.
 */
final class Nemesis {
  private final Cluster cluster;
  private final Journal journal;
  private final ClockSteps steps;
  private final Random random;
  private final Deque<Fault> deck = new ArrayDeque<>();
  private final Map<Object, Semaphore> free = new HashMap<>();

  /**
   * A fault that is ready to be done and undone.
   *
   * @param subject what no other fault may strike meanwhile
   */
  private record Blow(Object subject, Supplier<String> target, Tasks.Work work) {}

  Nemesis(Cluster cluster, Journal journal, ClockSteps steps, long seed) {
    this.steps = steps;
    this.cluster = cluster;
    this.journal = journal;
    this.random = new Random(seed);
  }

  /** Spreads the faults evenly over the jobs, and returns when the last is undone. */
  void run(int faults, int jobs, Traffic traffic) throws Exception {
    try (var blows = new Tasks()) {
      for (int i = 1; i <= faults; i++) {
        while (traffic.jobs() < (long) jobs * i / (faults + 1)) {
          blows.watchBriefly();
        }
        Fault fault = draw();
        Blow blow = aim(fault);
        Semaphore subject = free.computeIfAbsent(blow.subject(), first -> new Semaphore(1));
        while (!subject.tryAcquire()) {
          blows.watchBriefly();
        }
        blows.start(
            () -> {
              strike(fault, blow);
              subject.release();
            });
      }
      blows.awaitAll();
    }
  }

  private void strike(Fault fault, Blow blow) throws Exception {
    String target = blow.target().get();
    long from = System.nanoTime();
    blow.work().run();
    journal.write(new Event.Struck(fault, target, from, System.nanoTime()));
  }

  /** Every kind comes once before any comes again. */
  private Fault draw() {
    if (deck.isEmpty()) {
      boolean onPostgres = cluster.backend instanceof PostgresBackend;
      var kinds =
          new ArrayList<>(
              Stream.of(Fault.values())
                  .filter(kind -> onPostgres || !kind.needsPostgres())
                  .toList());
      Collections.shuffle(kinds, random);
      deck.addAll(kinds);
    }
    return deck.remove();
  }

  private Blow aim(Fault fault) {
    int index = random.nextInt(cluster.servers.size());
    ServerNode server = cluster.servers.get(index);
    WorkerNode worker = cluster.workers.get(random.nextInt(cluster.workers.size()));
    // From a blip to well past the lease.
    long millis = (long) (Rules.LEASE.toMillis() * (0.1 + 1.7 * random.nextDouble()));
    return switch (fault) {
      case KILL_SERVER -> on(server, () -> kill(server));
      case TERMINATE_SERVER -> on(server, () -> terminate(server));
      case PAUSE_SERVER -> on(server, () -> pause(server, millis));
      case KILL_WORKER -> on(worker, () -> kill(worker));
      case TERMINATE_WORKER -> on(worker, () -> terminate(worker));
      case PAUSE_WORKER -> on(worker, () -> pause(worker, millis));
      case CUT_WORKER, BLACK_HOLE_WORKER, DEAFEN_WORKER, SLOW_WORKER ->
          on(worker, () -> disturb(worker.links().proxies(), fault, millis));
      case CUT_CLIENTS, BLACK_HOLE_CLIENTS, DEAFEN_CLIENTS, SLOW_CLIENTS -> {
        Proxy link = cluster.clientLinks.proxies().get(index);
        yield new Blow(link, server::name, () -> disturb(List.of(link), fault, millis));
      }
      case CUT_DATABASE, BLACK_HOLE_DATABASE, DEAFEN_TO_DATABASE, SLOW_DATABASE -> {
        Proxy link = database().linkOf(index);
        yield new Blow(link, server::name, () -> disturb(List.of(link), fault, millis));
      }
      case RESTART_DATABASE, CRASH_DATABASE ->
          new Blow(
              database(),
              () -> "database",
              () -> database().restart(fault == Fault.CRASH_DATABASE));
      case CLOCK_SECONDS_BACK -> step(-random.nextInt(1, 10));
      case CLOCK_SECONDS_FORWARD -> step(random.nextInt(1, 10));
      case CLOCK_HOURS_BACK -> step(-random.nextInt(3_600, 4 * 3_600));
      case CLOCK_HOURS_FORWARD -> step(random.nextInt(3_600, 4 * 3_600));
    };
  }

  private Blow step(long seconds) {
    return new Blow(steps, () -> "clock", () -> steps.step(seconds));
  }

  private PostgresBackend database() {
    return (PostgresBackend) cluster.backend;
  }

  private static Blow on(Node node, Tasks.Work work) {
    return new Blow(
        node,
        node::name,
        () -> {
          Cluster.assertAlive(node);
          work.run();
        });
  }

  private static void kill(Node node) throws IOException {
    node.process().kill();
    node.start();
  }

  private static void terminate(Node node) throws IOException, InterruptedException {
    node.process().terminate();
    node.process().awaitExit();
    node.start();
  }

  private static void pause(Node node, long millis) throws IOException, InterruptedException {
    node.process().signal("STOP");
    Thread.sleep(millis);
    node.process().signal("CONT");
  }

  private static void disturb(List<Proxy> links, Fault fault, long millis)
      throws InterruptedException {
    switch (fault) {
      case BLACK_HOLE_WORKER, BLACK_HOLE_CLIENTS, BLACK_HOLE_DATABASE ->
          links.forEach(Proxy::blackHole);
      case DEAFEN_WORKER, DEAFEN_CLIENTS, DEAFEN_TO_DATABASE -> links.forEach(Proxy::loseAnswers);
      case SLOW_WORKER, SLOW_CLIENTS, SLOW_DATABASE ->
          links.forEach(link -> link.limit(Rules.SLOW_BYTES_PER_SECOND));
      default -> {
        links.forEach(Proxy::cut);
        return;
      }
    }
    Thread.sleep(millis);
    links.forEach(Proxy::heal);
  }
}

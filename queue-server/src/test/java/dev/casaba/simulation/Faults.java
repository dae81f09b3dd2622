package dev.casaba.simulation;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What goes wrong with servers, workers and the clock. The network's faults are its own. */
final class Faults {
  private final World world;
  private final Model model;
  private final List<SimulatedServer> servers;
  private final Map<String, Long> restartsAt = new HashMap<>();

  Faults(Model model, List<SimulatedServer> servers) {
    this.world = model.world;
    this.model = model;
    this.servers = servers;
  }

  /** Clears away the servers that have crashed, and starts those whose time has come. */
  void restartServers() {
    for (SimulatedServer server : servers) {
      if (server.life != null && !server.isUp()) {
        stop(server);
      }
      if (server.life == null && (!world.faulty || world.nanos() >= restartsAt.get(server.name))) {
        server.start();
      }
    }
  }

  private void stop(SimulatedServer server) {
    server.stop();
    restartsAt.put(
        server.name, world.nanos() + world.millis(0, world.oneIn(3) ? 6_000 : 500).toNanos());
  }

  void strikeAServer() {
    SimulatedServer server = world.pick(servers);
    // A server that starts after a step forward cannot know of it, and forgets request ids early.
    boolean mayRestart =
        model
            .operations(
                operation ->
                    operation.began <= world.steppedForwardAt
                        && operation.kind != Operation.Kind.YIELD)
            .isEmpty();
    if (!server.isUp() || !mayRestart) {
      return;
    }
    switch (world.between(0, 5)) {
      case 0 -> stop(server);
      case 1 -> {
        Duration span = world.millis(500, 8_000);
        world.log("%s freezes for %s", server.name, span);
        server.life.scheduler().freeze(span);
      }
      default -> server.life.store().next = world.pick(List.of(FaultyStore.Fault.values()));
    }
  }

  void strike(SimulatedWorker worker) {
    WorkerConnection connection = worker.connection;
    if (connection == null) {
      return;
    }
    int choice = world.between(0, 6);
    world.log(
        "%s %s",
        worker,
        List.of("dies", "leaves", "is cut off", "is swallowed", "stalls").get(Math.min(choice, 4)));
    switch (choice) {
      case 0 -> worker.die();
      case 1 -> worker.leave();
      case 2 -> worker.disconnect();
      case 3 -> connection.swallowAll();
      default -> connection.stall(world.millis(200, 7_000));
    }
  }

  /** It comes a moment later, and so perhaps inside a transaction. */
  void stepTheClock() {
    Duration size = world.oneIn(2) ? ofSeconds(world.between(2, 9)) : ofHours(world.between(1, 3));
    boolean forward = world.oneIn(2);
    world.timers.after(
        world.millis(0, 3),
        () -> {
          if (!forward) {
            world.stepClock(size.negated());
          } else if (servers.stream()
              .allMatch(server -> server.isUp() && server.life.store().next == null)) {
            model.beforeStepForward(size);
            world.stepClock(size);
          }
        });
  }
}

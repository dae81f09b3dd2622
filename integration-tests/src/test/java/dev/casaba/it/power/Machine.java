package dev.casaba.it.power;

import static dev.casaba.support.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.sqlite.SQLiteConfig;

/** One disk, which starts empty, and the servers that run on it one after another. */
final class Machine implements AutoCloseable {
  private static final String SERVING = "Casaba is serving on ";

  private final Path trace;
  private final Path trigger;
  private final Path store;
  private final Disk disk;
  private final Processes processes;
  private final SplittableRandom random;
  private final Confirmed confirmed = new Confirmed();
  private final List<String> damage = new ArrayList<>();

  /**
   * Keeps its files in an empty directory.
   *
   * @param ignoresSyncOf the paths for which the disk only pretends to sync
   */
  Machine(Path library, Path directory, SplittableRandom random, Predicate<String> ignoresSyncOf)
      throws IOException {
    this.random = random;
    Path root = directory.toRealPath().resolve("disk");
    trace = directory.resolve("trace");
    trigger = directory.resolve("trigger");
    // The server has to make both directories.
    store = root.resolve("data/casaba");
    disk = new Disk(root, ignoresSyncOf);
    processes =
        new Processes(
            Map.of(
                "LD_PRELOAD", library.toString(),
                "POWER_ROOT", root.toString(),
                "POWER_TRACE", trace.toString(),
                "POWER_TRIGGER", trigger.toString()));
  }

  /**
   * Starts a server, inspects the store, and works it until it is killed at that moment. What was
   * not synced stays in the cache until {@link #losePower}.
   *
   * @return whether the server got as far as serving
   */
  boolean runUntil(Moment moment) throws Exception {
    String lines = moment.trigger(random);
    SplittableRandom ofLoad = random.split();
    Running server = start(moment.isInStart() ? lines : "");
    Optional<String> address = server.awaitLineOrExit(SERVING);
    if (address.isPresent()) {
      if (!moment.isInStart()) {
        inspect(address.get());
      }
      try (var load = new Load(address.get(), confirmed, ofLoad)) {
        load.awaitOneOfEach();
        if (!moment.isInStart()) {
          arm(lines);
        }
        if (moment == Moment.SHUTDOWN) {
          server.terminate();
        }
        server.awaitExit();
      }
    }
    List<Call> calls = Call.readAll(trace);
    boolean wasCut = calls.stream().anyMatch(call -> call.kind() == Call.Kind.CUT);
    if (!wasCut && !(moment == Moment.SHUTDOWN && address.isPresent())) {
      damage.add("the server ended by itself: " + server);
    }
    disk.replay(calls);
    disk.assertMatchesRealFiles();
    return address.isPresent();
  }

  /** Leaves the directories and files that a server makes first, none of them synced. */
  void killBeforeTheFirstSync() throws IOException, InterruptedException {
    start("s * 1").awaitExit();
    disk.replay(Call.readAll(trace));
  }

  void losePower(Survival survival) throws IOException {
    disk.losePower(survival);
  }

  /** Inspects the store through one last server, and returns all that any inspection found. */
  List<String> damage() throws IOException {
    Running server = start("");
    server
        .awaitLineOrExit(SERVING)
        .ifPresentOrElse(this::inspect, () -> damage.add("the server does not start: " + server));
    server.kill();
    return damage;
  }

  boolean hasFoundDamage() {
    return !damage.isEmpty();
  }

  int confirmations() {
    return confirmed.count();
  }

  private Running start(String triggerLines) throws IOException {
    Files.write(trace, new byte[0]);
    Files.deleteIfExists(trigger);
    if (!triggerLines.isEmpty()) {
      arm(triggerLines);
    }
    return processes.casaba(
        "serve", "--listen", "127.0.0.1:0", "--web", "off", "--store", store.toString());
  }

  private void arm(String lines) throws IOException {
    Path draft = Files.writeString(trigger.resolveSibling("draft"), lines);
    Files.move(draft, trigger, StandardCopyOption.ATOMIC_MOVE);
  }

  private void inspect(String address) {
    try (var casaba = Casaba.builder().addresses(address).deadline(PATIENCE).build()) {
      confirmed.reportMissing(casaba, damage::add);
    }
    var config = new SQLiteConfig();
    config.setReadOnly(true);
    try (var connection = config.createConnection("jdbc:sqlite:" + store.resolve("casaba.db"));
        var statement = connection.createStatement();
        var rows = statement.executeQuery("PRAGMA integrity_check")) {
      assertThat(rows.next()).isTrue();
      if (!rows.getString(1).equals("ok")) {
        damage.add("the database is corrupt: " + rows.getString(1));
      }
    } catch (SQLException e) {
      damage.add("the database is corrupt: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    processes.close();
  }
}

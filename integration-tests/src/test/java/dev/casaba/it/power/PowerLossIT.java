package dev.casaba.it.power;

import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Preload;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@EnabledOnOs(OS.LINUX)
class PowerLossIT {
  private static final int MOMENTS = Moment.values().length;
  private static final int CUTS = Integer.getInteger("power.cuts", MOMENTS);
  private static final long FIRST_SEED = Long.getLong("power.seed", 1);
  private static final int ONE_KILLED_FIRST_IN = 6;

  private static Path library;
  @TempDir Path directory;

  @BeforeAll
  static void buildLibrary(@TempDir Path built) throws Exception {
    library = Preload.build(PowerLossIT.class.getResource("power-cut.c"), built);
  }

  /** Each seed has a new store, and one cut at each moment. */
  static List<Long> seeds() {
    return IntStream.range(0, (CUTS + MOMENTS - 1) / MOMENTS)
        .mapToObj(i -> FIRST_SEED + i)
        .toList();
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  void nothingConfirmedIsLost(long seed) throws Exception {
    var random = new SplittableRandom(seed);
    var moments = new ArrayList<>(List.of(Moment.values()));
    Collections.shuffle(moments.subList(1, MOMENTS), new Random(random.nextLong()));
    try (var machine = new Machine(library, directory, random.split(), path -> false)) {
      for (Moment moment : moments) {
        // The next server then builds on changes that it can read, but that are not yet durable.
        if (moment != Moment.FIRST_START && random.nextInt(ONE_KILLED_FIRST_IN) == 0) {
          machine.runUntil(Moment.COMMIT);
        }
        boolean served = machine.runUntil(moment);
        assertThat(served && moment == Moment.FIRST_START).as("a cut missed the start").isFalse();
        machine.losePower(Survival.draw(random));
      }

      assertThat(machine.damage()).as("the damage with -Dpower.seed=%d", seed).isEmpty();
      System.out.printf(
          "Seed %d: %d confirmations outlived cuts at %s%n",
          seed, machine.confirmations(), moments);
    }
  }

  @Test
  void theDataDirectoryIsMadeDurableWhoeverCreatedIt() throws Exception {
    try (var machine = new Machine(library, directory, new SplittableRandom(1), path -> false)) {
      machine.killBeforeTheFirstSync();
      machine.runUntil(Moment.COMMIT);
      machine.losePower(Survival.none());

      assertThat(machine.damage()).isEmpty();
    }
  }

  /** A cut may come just after SQLite has committed, when the redo log holds nothing. */
  @Test
  void lossesAreFoundWhenTheRedoLogIsNotSynced() throws Exception {
    try (var machine =
        new Machine(library, directory, new SplittableRandom(1), path -> path.endsWith(".redo"))) {
      for (int cuts = 0; cuts < 30 && !machine.hasFoundDamage(); cuts++) {
        machine.runUntil(Moment.REDO);
        machine.losePower(Survival.none());
      }

      assertThat(machine.damage()).anyMatch(found -> found.contains("is lost"));
    }
  }

  @Test
  void lossesAreFoundWhenArgumentsAreNotSynced() throws Exception {
    assertThat(damageOfOneCut(Moment.ARGS_FILE, path -> path.endsWith(".args")))
        .anyMatch(found -> found.contains("is lost"));
  }

  @Test
  void lossesAreFoundWhenTheLogIsNotSynced() throws Exception {
    assertThat(damageOfOneCut(Moment.COMMIT, path -> path.endsWith("-wal")))
        .anyMatch(found -> found.contains("is lost"));
  }

  @Test
  void damageIsFoundWhenACheckpointIsNotSynced() throws Exception {
    assertThat(damageOfOneCut(Moment.AFTER_CHECKPOINT, path -> path.endsWith(".db"))).isNotEmpty();
  }

  private List<String> damageOfOneCut(Moment moment, Predicate<String> ignoresSyncOf)
      throws Exception {
    try (var machine = new Machine(library, directory, new SplittableRandom(1), ignoresSyncOf)) {
      machine.runUntil(moment);
      machine.losePower(Survival.none());
      return machine.damage();
    }
  }
}

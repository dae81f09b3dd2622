package dev.casaba.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import dev.casaba.support.StoreKind;
import java.sql.SQLException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/**
 * Runs seeds of the simulation. Each tenth has two servers on PostgreSQL, and the rest one on the
 * embedded store. {@code -Dsimulation.seeds} sets how many, {@code -Dsimulation.seed} the first,
 * and {@code -Dsimulation.trace} how many lines a failure prints.
 */
class SimulationTest {
  private static final int STEPS = 100;
  private static final long FIRST = Long.getLong("simulation.seed", 1);
  private static final long SEEDS = Long.getLong("simulation.seeds", 120);
  private static final SortedMap<String, Integer> SEEN = new TreeMap<>();

  static LongStream seeds() {
    return LongStream.range(FIRST, FIRST + SEEDS).filter(SimulationTest::isOnASelectedStore);
  }

  private static boolean hasTwoServers(long seed) {
    return seed % 10 == 0;
  }

  private static boolean isOnASelectedStore(long seed) {
    return StoreKind.selected()
        .anyMatch(store -> hasTwoServers(seed) == (store == StoreKind.POSTGRES));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyPromiseHolds(long seed) throws SQLException {
    run(seed).seen.forEach((event, count) -> SEEN.merge(event, count, Integer::sum));
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 10})
  void oneSeedGivesOneTrace(long seed) throws SQLException {
    assumeTrue(isOnASelectedStore(seed));
    assertThat(run(seed).trace).hasSizeGreaterThan(STEPS).isEqualTo(run(seed).trace);
  }

  private static World run(long seed) throws SQLException {
    var simulation = new Simulation(seed, hasTwoServers(seed));
    var logger = (Logger) LoggerFactory.getLogger("dev.casaba");
    AppenderBase<ILoggingEvent> log = failingOnErrors(simulation.world);
    logger.addAppender(log);
    logger.setAdditive(false);
    try (simulation) {
      try {
        simulation.run(STEPS);
      } catch (AssertionError | RuntimeException failure) {
        List<String> trace = simulation.world.trace;
        int from = Math.max(0, trace.size() - Integer.getInteger("simulation.trace", 60));
        throw new AssertionError(
            "with -Dsimulation.seed=%d -Dsimulation.seeds=1: %s%nafter:%n%s"
                .formatted(
                    seed,
                    failure.getMessage(),
                    String.join("\n", trace.subList(from, trace.size()))),
            failure);
      }
    } finally {
      logger.detachAppender(log);
      logger.setAdditive(true);
    }
    return simulation.world;
  }

  /** A server logs an exception that it did not expect, and carries on. */
  private static AppenderBase<ILoggingEvent> failingOnErrors(World world) {
    var appender =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            if (event.getLevel().equals(Level.ERROR)
                && event.getThrowableProxy() instanceof ThrowableProxy cause) {
              world.fail(
                  new AssertionError(ThrowableProxyUtil.asString(cause), cause.getThrowable()));
            }
          }
        };
    appender.start();
    return appender;
  }

  @AfterAll
  static void sayWhatHappened() {
    System.out.println("The simulation saw " + SEEN);
  }
}

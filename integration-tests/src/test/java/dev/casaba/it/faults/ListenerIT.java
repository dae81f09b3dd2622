package dev.casaba.it.faults;

import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.eventually;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.casaba.client.JobQueue;
import dev.casaba.client.Outcome;
import dev.casaba.support.Postgres;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Two servers tell each other of work through LISTEN, whose connections die or stall. */
class ListenerIT extends FaultTest {
  private final String database = "deaf_" + UUID.randomUUID().toString().replace("-", "");
  private Connection admin;
  private JobQueue caller;

  @BeforeEach
  void startTwoServers() throws Exception {
    admin = closeLater(Statements.shared());
    Statements.execute(admin, "CREATE DATABASE " + database);
    var store = List.of("--store", Postgres.url().replaceFirst("\\w+$", database));
    work(queueAt(embed(config(store))), ECHOES, 1);
    caller = queueAt(embed(config(store)));
    awaitListenersOtherThan(List.of());
    medianCallMillis();
  }

  @Test
  void pollingCoversForDeadListenersUntilTheyAreBack() throws Exception {
    AtomicInteger warnings = countWarnings();
    List<Long> old = listeners();
    long began = System.nanoTime();

    Statements.execute(admin, "ALTER DATABASE " + database + " ALLOW_CONNECTIONS false");
    for (long pid : old) {
      Statements.execute(admin, "SELECT pg_terminate_backend(" + pid + ")");
    }
    eventually(() -> assertThat(listeners()).isEmpty());
    long deaf = medianCallMillis();
    Statements.execute(admin, "ALTER DATABASE " + database + " ALLOW_CONNECTIONS true");
    awaitListenersOtherThan(old);

    assertThat((long) warnings.get())
        .as("warnings, at one a second from each server")
        .isBetween(2L, 2 * (millisSince(began) / 1000 + 1));
    System.out.printf(
        "A call across servers: %d ms while deaf, %d ms after%n", deaf, medianCallMillis());
  }

  @Tag("chaos")
  @Test
  void pollingCoversForStalledListenersUntilTheyAreReplaced() throws Exception {
    List<Long> old = listeners();
    for (long pid : old) {
      freeze(pid);
    }

    long deaf = medianCallMillis();
    awaitListenersOtherThan(old);

    System.out.printf(
        "A call across servers: %d ms while stalled, %d ms after%n", deaf, medianCallMillis());
  }

  private long medianCallMillis() {
    var millis = new long[5];
    for (int i = 0; i < millis.length; i++) {
      long began = System.nanoTime();
      var outcome = caller.callFuture(ECHO, "x", ofHours(1));
      assertThat(outcome).succeedsWithin(PATIENCE).isInstanceOf(Outcome.Succeeded.class);
      millis[i] = millisSince(began);
    }
    Arrays.sort(millis);
    return millis[millis.length / 2];
  }

  private List<Long> listeners() throws SQLException {
    return Statements.numbers(
        admin,
        "SELECT pid FROM pg_stat_activity WHERE query LIKE 'LISTEN %' AND datname = '"
            + database
            + "'");
  }

  private void awaitListenersOtherThan(List<Long> old) {
    eventually(() -> assertThat(listeners()).filteredOn(pid -> !old.contains(pid)).hasSize(2));
  }

  private AtomicInteger countWarnings() {
    var count = new AtomicInteger();
    var appender =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            count.incrementAndGet();
          }
        };
    var log = (Logger) LoggerFactory.getLogger("dev.casaba.store.postgres");
    appender.start();
    log.addAppender(appender);
    closeLater(() -> log.detachAppender(appender));
    return count;
  }
}

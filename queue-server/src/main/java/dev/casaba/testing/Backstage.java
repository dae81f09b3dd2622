package dev.casaba.testing;

import dev.casaba.server.internal.RunningServer;
import dev.casaba.server.internal.ServerConfig;
import dev.casaba.store.Tables;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** The real server, and what the kit knows of it that no client could. */
final class Backstage {
  final Journal journal = new Journal();
  final Changes changes = new Changes();
  final Patience patience;
  final RunningServer server;
  private volatile Instant now;

  Backstage(Instant start, boolean strictQueues, Patience patience) {
    this.now = start;
    this.patience = patience.atLeastDefault();
    this.server =
        RunningServer.start(
            ServerConfig.builder()
                .store(ServerConfig.MEMORY)
                .listen("127.0.0.1:0")
                .clock(this::now)
                .strictQueues(strictQueues)
                .observers(List.of(journal, changes))
                .build());
  }

  Instant now() {
    return now;
  }

  /** The clock never goes back, even if a handler has moved it further meanwhile. */
  synchronized void moveClockTo(Instant time) {
    if (time.isAfter(now)) {
      now = time;
    }
  }

  /** Whether something is true of one snapshot of the store. */
  boolean holds(Predicate<Tables> condition) {
    return server.read(condition::test);
  }
}

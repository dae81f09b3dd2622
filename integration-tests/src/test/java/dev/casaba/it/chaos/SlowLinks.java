package dev.casaba.it.chaos;

import dev.casaba.it.chaos.Event.Paused;
import dev.casaba.it.chaos.Event.Struck;
import dev.casaba.it.chaos.Event.TakenForDead;
import java.util.function.Consumer;

/** Checks that a worker whose bytes were moving kept its lease. */
final class SlowLinks {
  private static final long LEASE = Rules.LEASE.toNanos();

  private SlowLinks() {}

  static void slowIsNotDead(History history, Consumer<String> report) {
    history
        .all(TakenForDead.class)
        .filter(drop -> wasSlow(history, drop) && !mayHaveBeenSilent(history, drop))
        .forEach(drop -> report.accept("nothing but a slow link explains " + drop));
  }

  private static boolean wasSlow(History history, TakenForDead drop) {
    return history
        .all(Struck.class)
        .filter(blow -> blow.fault() == Fault.SLOW_WORKER && blow.target().equals(drop.worker()))
        .anyMatch(blow -> isNear(blow.from(), blow.to(), drop));
  }

  private static boolean mayHaveBeenSilent(History history, TakenForDead drop) {
    return history
            .all(Struck.class)
            .filter(blow -> blow.fault().maySilence(blow.target(), drop.worker()))
            .anyMatch(blow -> isNear(blow.from(), blow.to(), drop))
        || history
            .all(Paused.class)
            .filter(pause -> pause.worker().equals(drop.worker()))
            .filter(pause -> pause.to() - pause.from() > LEASE / 3)
            .anyMatch(pause -> isNear(pause.from(), pause.to(), drop));
  }

  /** The silence takes one lease, and its news may take another to arrive. */
  private static boolean isNear(long from, long to, TakenForDead drop) {
    return from < drop.at() && to > drop.at() - 2 * LEASE;
  }
}

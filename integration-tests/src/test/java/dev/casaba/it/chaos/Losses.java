package dev.casaba.it.chaos;

import static java.util.Comparator.comparingLong;

import dev.casaba.it.chaos.Event.Connected;
import dev.casaba.it.chaos.Event.Disconnected;
import dev.casaba.it.chaos.Event.Ending;
import dev.casaba.it.chaos.Event.Paused;
import dev.casaba.it.chaos.Event.Struck;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Works out when each pool died or lost its session, and since when it had been out of contact. The
 * times come from the workers and the nemesis, so a server cannot excuse itself by ending a
 * session.
 */
final class Losses {
  private static final long LEASE = Rules.LEASE.toNanos();
  private static final long NEVER = Long.MAX_VALUE;

  /** A pool notices silence after half a lease, and looks every tenth. */
  private static final long TIME_TO_NOTICE = LEASE * 6 / 10;

  /** A lease, less the fifth between heartbeats and some leeway for writing events down. */
  private static final long LEAST_SILENCE = LEASE * 2 / 3;

  /** A stream that lives this long after a result was sent has had it stored. */
  private static final long TIME_TO_STORE = 2 * LEASE;

  /**
   * A session's end.
   *
   * @param storedUntil results from before then are durable
   * @param expiry the earliest that its lease can have run out
   * @param replaced when the pool was given the next session; never, if it died
   */
  record Loss(long storedUntil, long expiry, long replaced) {
    boolean touches(Run run) {
      // The handler of a run that was already revoked may still be entered.
      long leeway = run.endedAs(Ending.INTERRUPTED) ? LEASE : 0;
      return run.end() > storedUntil && run.start() - leeway <= replaced;
    }
  }

  private record Pool(String worker, String queue) {}

  private record Gap(long from, long to) {}

  private final Map<Pool, List<Loss>> byPool = new HashMap<>();
  private final List<Struck> faults;

  Losses(History history) {
    faults = history.all(Struck.class).toList();
    var breaks = history.by(Disconnected.class, event -> new Pool(event.worker(), event.queue()));
    var pauses = history.by(Paused.class, Paused::worker);
    var welcomes = history.by(Connected.class, event -> new Pool(event.worker(), event.queue()));
    // A pool can run jobs, and die, before it has written down its first welcome.
    history
        .all(Event.Began.class)
        .forEach(run -> welcomes.putIfAbsent(new Pool(run.worker(), run.queue()), List.of()));
    welcomes.forEach(
        (pool, ofPool) -> {
          var gaps = new ArrayList<Gap>();
          breaks.getOrDefault(pool, List.of()).forEach(cut -> gaps.add(gapAfter(cut, ofPool)));
          pauses
              .getOrDefault(pool.worker(), List.of())
              .forEach(pause -> gaps.add(new Gap(pause.from(), pause.to())));
          endsOf(pool.worker()).forEach(end -> gaps.add(new Gap(end.from(), NEVER)));
          gaps.sort(comparingLong(Gap::from));
          byPool.put(pool, losses(pool.worker(), ofPool, gaps));
        });
  }

  /** The losses that may have taken the run's delivery away before its answer was stored. */
  Stream<Loss> of(Run run) {
    return byPool.get(new Pool(run.began().worker(), run.began().queue())).stream()
        .filter(loss -> loss.touches(run));
  }

  /** The faults that ended the worker: one, or none. */
  Stream<Struck> endsOf(String worker) {
    return faults.stream()
        .filter(blow -> blow.fault().endsWorker() && blow.target().equals(worker));
  }

  private static Gap gapAfter(Disconnected cut, List<Connected> welcomes) {
    return new Gap(
        cut.at(),
        welcomes.stream().mapToLong(Connected::at).filter(at -> at > cut.at()).min().orElse(NEVER));
  }

  private List<Loss> losses(String worker, List<Connected> welcomes, List<Gap> gaps) {
    var losses = new ArrayList<Loss>();
    for (int i = 1; i < welcomes.size(); i++) {
      if (!welcomes.get(i).session().equals(welcomes.get(i - 1).session())) {
        losses.add(loss(worker, gaps, welcomes.get(i).at()));
      }
    }
    if (gaps.stream().anyMatch(gap -> gap.to() == NEVER)) {
      losses.add(loss(worker, gaps, NEVER));
    }
    return losses;
  }

  private Loss loss(String worker, List<Gap> gaps, long replaced) {
    long trouble = startOfTrouble(gaps, replaced, TIME_TO_STORE);
    long absent = startOfTrouble(gaps, replaced, TIME_TO_NOTICE + LEASE / 10);
    return new Loss(
        storedUntil(worker, trouble), silentFrom(worker, absent) + LEAST_SILENCE, replaced);
  }

  /** On a slow link, a result may wait behind a large one for as long as the link is slow. */
  private long storedUntil(String worker, long trouble) {
    return faults.stream()
            .filter(blow -> blow.fault() == Fault.SLOW_WORKER && blow.target().equals(worker))
            .filter(blow -> blow.to() > trouble - TIME_TO_STORE)
            .mapToLong(Struck::from)
            .reduce(trouble, Math::min)
        - TIME_TO_STORE;
  }

  /** Where the last gaps before a time begin, taking as one those with less contact between. */
  private static long startOfTrouble(List<Gap> gaps, long before, long contact) {
    long start = before;
    long end = Long.MIN_VALUE;
    for (Gap gap : gaps) {
      if (gap.from() <= before) {
        start = gap.from() - contact > end ? gap.from() : start;
        end = Math.max(end, gap.to());
      }
    }
    return start;
  }

  /** The pool may have gone unheard before it noticed, but only if a fault can explain that. */
  private long silentFrom(String worker, long noticed) {
    long earliest = noticed - TIME_TO_NOTICE;
    return faults.stream()
        .filter(blow -> blow.fault().maySilence(blow.target(), worker) && blow.to() > earliest)
        .mapToLong(blow -> Math.max(blow.from(), earliest))
        .reduce(noticed, Math::min);
  }
}

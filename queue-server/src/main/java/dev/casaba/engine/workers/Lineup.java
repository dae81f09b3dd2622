package dev.casaba.engine.workers;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Rerun;
import dev.casaba.model.Job;
import dev.casaba.model.JobState;
import dev.casaba.model.Place;
import dev.casaba.model.Transition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first ready jobs of a queue as a batch sees them, stored or not. Those not yet stored can
 * then be inserted as running.
 *
 * @param isWhole whether the queue has no other ready job
 */
record Lineup(List<Job> jobs, boolean isWhole) {
  /**
   * Finds up to {@code wanted} jobs with fewer than so many losses.
   *
   * @param unwritten the batch's changes to this queue's jobs that the store has not seen
   */
  static Lineup of(
      Batch batch,
      String queue,
      Head head,
      List<Transition> unwritten,
      int lossesBelow,
      int wanted) {
    var ready = new ArrayList<Job>();
    int outdated = 0;
    for (Transition change : unwritten) {
      outdated += isReadyIn(queue, change.before()) ? 1 : 0;
      if (isReadyIn(queue, change.after()) && change.job().losses() < lossesBelow) {
        ready.add(change.job());
      }
    }
    List<Job> stored = stored(batch, queue, head, lossesBelow, wanted + outdated);
    for (Job job : stored) {
      if (batch.jobs().isUnchanged(job)) {
        ready.add(job);
      } else if (--outdated < 0 && batch.needs().trustsCopies()) {
        batch.needs().distrustCopies();
        throw new Rerun("a copy of a job is out of date");
      }
    }
    ready.sort(Job.RUN_ORDER);
    boolean noMoreStored = head.horizon() == null && stored.size() == head.copies().size();
    return new Lineup(
        ready.subList(0, Math.min(wanted, ready.size())),
        ready.size() < wanted || (noMoreStored && ready.size() == wanted));
  }

  /** The head's copies, and then jobs from the store. */
  private static List<Job> stored(
      Batch batch, String queue, Head head, int lossesBelow, int limit) {
    var stored = new ArrayList<Job>();
    for (Job copy : head.copies()) {
      if (stored.size() == limit) {
        break;
      }
      if (copy.losses() < lossesBelow) {
        stored.add(copy);
      }
    }
    Place horizon = head.horizon();
    if (horizon != null && stored.size() < limit) {
      stored.addAll(
          batch
              .tables()
              .jobIndexes()
              .lockReady(queue, horizon, lossesBelow, limit - stored.size()));
    }
    return stored;
  }

  private static boolean isReadyIn(String queue, @Nullable Job job) {
    return job != null && job.state() == JobState.READY && job.queue().equals(queue);
  }
}

package dev.casaba.engine.batch;

import dev.casaba.model.NewJob;
import dev.casaba.model.Refusal;
import dev.casaba.store.LockMode;
import dev.casaba.store.ReservationTable.Reservation;
import java.util.List;
import java.util.Map;

/**
 * Stores the dependencies of a request that has too many for one commit, ahead of its jobs. Nothing
 * follows from an edge whose child does not exist, so the request is still stored all or none.
 */
public final class EdgesAhead {
  private final List<NewJob> jobs;
  private final Reservation reservation;
  private final Map<String, Long> labelled;

  private EdgesAhead(List<NewJob> jobs, Reservation reservation) {
    this.jobs = jobs;
    this.reservation = reservation;
    this.labelled = Workflow.labels(jobs, reservation::id);
  }

  public static boolean areNeeded(List<NewJob> jobs, Policy policy) {
    long edges = 0;
    for (NewJob job : jobs) {
      edges += job.dependsOnLabels().size() + job.dependsOnJobs().size();
    }
    return edges > Budget.edgesIn(policy.share());
  }

  /** Sets ids aside for the jobs. */
  public static EdgesAhead reserve(Batch batch, List<NewJob> jobs) {
    var reservation = new Reservation(batch.newId(), jobs.size());
    for (int i = 1; i < jobs.size(); i++) {
      batch.newId();
    }
    batch.writing().reservations().add(reservation, batch.now());
    return new EdgesAhead(jobs, reservation);
  }

  public Reservation reservation() {
    return reservation;
  }

  /** Stores those of the next jobs, and returns the index of the first job that is left. */
  public int store(Batch batch, int from) {
    requireStanding(batch, reservation);
    int next = from;
    do {
      NewJob job = jobs.get(next);
      for (long parent : Workflow.namedBy(job.dependsOnLabels(), job.dependsOnJobs(), labelled)) {
        batch.dependencies().add(parent, reservation.id(next));
      }
    } while (++next < jobs.size() && !batch.budget().isShareSpent());
    return next;
  }

  /** Leaves what was stored for the pruner to clear. */
  public void giveUp(Batch batch) {
    batch.lock(Needs.WORKFLOWS, LockMode.EXCLUSIVE);
    if (batch.tables().reservations().stands(reservation)) {
      batch.writing().reservations().giveUp(reservation, reservation.jobs());
    }
  }

  static void requireStanding(Batch batch, Reservation reservation) {
    batch.lock(Needs.WORKFLOWS, LockMode.EXCLUSIVE);
    if (!batch.tables().reservations().stands(reservation)) {
      throw Refusal.Reason.STORE_UNAVAILABLE.refusal(
          "the request took too long to store, and nothing of it is kept; repeat it");
    }
  }

  /** Deletes some of the edges of reserved ids that no job has taken. */
  public static void clear(Batch batch, Reservation reservation) {
    batch.lock(Needs.WORKFLOWS, LockMode.EXCLUSIVE);
    int left = reservation.jobs();
    do {
      long id = reservation.id(--left);
      batch.budget().wroteRows(1);
      if (batch.jobs().find(id) == null) {
        batch.dependencies().deleteOf(id);
      }
    } while (left > 0 && !batch.budget().isShareSpent());
    batch.writing().reservations().giveUp(reservation, left);
  }
}

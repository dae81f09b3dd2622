package dev.casaba.engine.sweep;

import dev.casaba.engine.workers.Workers;
import dev.casaba.model.JobState;
import dev.casaba.store.Store;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds ready jobs that no hint or commit has announced, as when a rate limit eases. */
public final class ClaimPoll implements TimedStep {
  /**
   * A server that is alone knows which queues are empty, so for it the read is only a safeguard.
   */
  private static final int LONE_POLLS_A_READ = 30;

  private final Store store;
  private final Workers workers;
  private long polls;

  public ClaimPoll(Store store, Workers workers) {
    this.store = store;
    this.workers = workers;
  }

  @Override
  public @Nullable Instant run(Instant now) {
    workers.lookAgain();
    if (!store.isShared() && ++polls % LONE_POLLS_A_READ != 0) {
      return null;
    }
    List<String> queues = workers.queues();
    if (!queues.isEmpty()) {
      var counts = store.read(tables -> tables.counts().of(queues));
      counts.values().removeIf(count -> count.of(JobState.READY) == 0);
      if (!counts.isEmpty()) {
        workers.look(counts.keySet());
      }
    }
    return null;
  }
}

package dev.casaba.engine.batch;

import static java.util.Objects.requireNonNull;

import dev.casaba.model.Ids;
import dev.casaba.model.Job;
import dev.casaba.model.Transition;
import dev.casaba.store.JobTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The jobs that a batch has read or changed, each as it is stored and as it is now. */
public final class JobLedger {
  private static final class Entry {
    @Nullable Job stored;
    @Nullable Job current;
    boolean changed;
  }

  private final JobTable table;
  private final Needs needs;
  private final Map<Long, Entry> entries = new HashMap<>();
  private final List<Entry> changed = new ArrayList<>();
  private boolean flushed;

  JobLedger(JobTable table, Needs needs) {
    this.table = table;
    this.needs = needs;
  }

  /** The job as it is now, locked; null if there is none. */
  public @Nullable Job find(long id) {
    Entry entry = entryOf(id);
    if (entry != null) {
      return entry.current;
    }
    List<Job> found = table.lock(List.of(id));
    return found.isEmpty() ? null : know(found.get(0));
  }

  /** Reads in one go the jobs that {@link #find} will be asked for. */
  public void load(Collection<Long> ids) {
    var unknown = new ArrayList<>(ids);
    unknown.removeIf(id -> entryOf(id) != null);
    table.lock(unknown).forEach(this::know);
  }

  /** The job as it is now, if this batch has read or changed it. */
  public @Nullable Job peek(long id) {
    Entry entry = entryOf(id);
    return entry == null ? null : entry.current;
  }

  /** Whether it is known to hold a later revision of the job. */
  public boolean hasChangedSince(Job job) {
    Job current = peek(job.id());
    return current != null && current.revision() != job.revision();
  }

  private @Nullable Entry entryOf(long id) {
    return entries.get(Ids.spread(id));
  }

  /**
   * Acts on each job that exists, as it is when its turn comes: acting on one may change another.
   */
  public void forEach(Collection<Long> ids, Consumer<Job> action) {
    load(ids);
    for (long id : ids) {
      Entry entry = entryOf(id);
      if (entry != null && entry.current != null) {
        action.accept(entry.current);
      }
    }
  }

  /** Takes note of a row that was just read and locked, and returns the job as it is now. */
  public @Nullable Job know(Job stored) {
    Entry entry = entryOf(stored.id());
    if (entry == null) {
      entry = new Entry();
      entry.stored = stored;
      entry.current = stored;
      entries.put(Ids.spread(stored.id()), entry);
    }
    return entry.current;
  }

  /**
   * Takes a copy from an earlier batch in place of a read. If it is out of date, the write finds
   * another revision, and the batch starts again without trusting copies.
   */
  public void trust(Job copy) {
    if (needs.trustsCopies()) {
      know(copy);
    }
  }

  /** Takes note of a locked row or a trusted copy, and tells whether it is the job as it is now. */
  public boolean isUnchanged(Job stored) {
    Job current = know(stored);
    return current != null && current.revision() == stored.revision();
  }

  /** The changes that the store has not seen yet. A move is listed under both of its queues. */
  public Map<String, List<Transition>> unwrittenByQueue() {
    var byQueue = new HashMap<String, List<Transition>>();
    for (Entry entry : changed) {
      if (entry.stored != null || entry.current != null) {
        var change = new Transition(entry.stored, entry.current);
        byQueue.computeIfAbsent(change.job().queue(), first -> new ArrayList<>()).add(change);
        if (entry.stored != null && change.moves()) {
          byQueue.computeIfAbsent(entry.stored.queue(), first -> new ArrayList<>()).add(change);
        }
      }
    }
    return byQueue;
  }

  /** Returns the revision that it replaces. */
  @Nullable Job put(Job job) {
    Job before = change(job.id(), job);
    if (before != null && before.revision() >= job.revision()) {
      throw new IllegalStateException(job + " was changed from a revision that is not its latest");
    }
    return before;
  }

  Job remove(long id) {
    return requireNonNull(change(id, null));
  }

  private @Nullable Job change(long id, @Nullable Job next) {
    Entry entry = entries.computeIfAbsent(Ids.spread(id), unknown -> new Entry());
    Job before = entry.current;
    entry.current = next;
    if (!entry.changed) {
      entry.changed = true;
      changed.add(entry);
    }
    return before;
  }

  /** Whether the store has seen any of the changes. */
  public boolean hasFlushed() {
    return flushed;
  }

  /** Writes the changes, so that queries see them. */
  public void flush() {
    var inserts = new ArrayList<Job>();
    var updates = new ArrayList<JobTable.Update>();
    var deletes = new ArrayList<Long>();
    for (Entry entry : changed) {
      if (entry.current != null && entry.stored != null) {
        updates.add(new JobTable.Update(entry.stored, entry.current));
      } else if (entry.current != null) {
        inserts.add(entry.current);
      } else if (entry.stored != null) {
        deletes.add(entry.stored.id());
      }
      entry.stored = entry.current;
      entry.changed = false;
    }
    flushed |= !changed.isEmpty();
    changed.clear();
    table.update(updates);
    table.insert(inserts);
    table.delete(deletes);
  }

  /** Writes the changes and forgets every job, before a write that goes past this ledger. */
  void flushAndForget() {
    flush();
    entries.clear();
  }
}

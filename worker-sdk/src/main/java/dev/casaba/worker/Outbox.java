package dev.casaba.worker;

import com.google.protobuf.MessageLite;
import dev.casaba.v1.Credit;
import dev.casaba.v1.ProgressReport;
import dev.casaba.v1.Result;
import dev.casaba.v1.SlotReport;
import dev.casaba.v1.WorkRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the server has yet to hear, and the results that it has yet to confirm. */
final class Outbox {
  /** A message stops growing here. One more result still leaves it well within 16 MiB. */
  private static final int MESSAGE_BYTES = 2 << 20;

  private final Deque<Result> unsent = new ArrayDeque<>();
  private final Deque<Result> unconfirmed = new ArrayDeque<>();
  private final Deque<String> starts = new ArrayDeque<>();
  private final Map<String, ProgressReport> heldProgress = new HashMap<>();
  private final Deque<ProgressReport> dueProgress = new ArrayDeque<>();
  private Credit credit = Credit.getDefaultInstance();
  private SlotReport slots = SlotReport.getDefaultInstance();
  private boolean capacityChanged;
  private long confirmedOnStream;

  synchronized void capacity(Credit credit, SlotReport slots) {
    capacityChanged |= !credit.equals(this.credit) || !slots.equals(this.slots);
    this.credit = credit;
    this.slots = slots;
  }

  synchronized void started(String token) {
    starts.add(token);
  }

  /** Holds a job's latest report until {@link #releaseProgress}. True if it is the only one. */
  synchronized boolean holdProgress(ProgressReport report) {
    return heldProgress.put(report.getToken(), report) == null && heldProgress.size() == 1;
  }

  synchronized void releaseProgress() {
    dueProgress.addAll(heldProgress.values());
    heldProgress.clear();
  }

  synchronized void result(Result result) {
    ProgressReport last = heldProgress.remove(result.getToken());
    if (last != null) {
      dueProgress.add(last);
    }
    unsent.add(result);
  }

  /** Takes as much as fits in one message, or returns null if nothing waits. */
  synchronized @Nullable WorkRequest next() {
    if (!capacityChanged && unsent.isEmpty() && starts.isEmpty() && dueProgress.isEmpty()) {
      return null;
    }
    WorkRequest.Builder message = WorkRequest.newBuilder();
    if (capacityChanged) {
      message.setCredit(credit).setSlots(slots);
      capacityChanged = false;
    }
    int room = MESSAGE_BYTES;
    while (room > 0 && !starts.isEmpty()) {
      String token = starts.remove();
      message.addStarted(token);
      room -= token.length();
    }
    room = drain(dueProgress, room, message::addProgress);
    drain(unsent, room, message::addResults);
    WorkRequest request = message.build();
    unconfirmed.addAll(request.getResultsList());
    return request;
  }

  /** Forgets the results that are durable, given their count from the start of the stream. */
  synchronized void confirm(long count) {
    while (confirmedOnStream < count && unconfirmed.poll() != null) {
      confirmedOnStream++;
    }
  }

  /** Prepares for a new stream, which hears everything unconfirmed again. Returns their tokens. */
  synchronized List<String> rewind() {
    while (!unconfirmed.isEmpty()) {
      unsent.addFirst(unconfirmed.removeLast());
    }
    confirmedOnStream = 0;
    capacityChanged = true;
    starts.clear();
    dueProgress.clear();
    return unsent.stream().map(Result::getToken).toList();
  }

  /**
   * Whether the results take up all credit, and some have left, so that more jobs are on their way.
   */
  synchronized boolean awaitsRefill() {
    return !unconfirmed.isEmpty()
        && unconfirmed.size() + unsent.size() >= credit.getJobs() + credit.getPrefetch();
  }

  /** Whether every result is known to be durable. */
  synchronized boolean isSettled() {
    return unsent.isEmpty() && unconfirmed.isEmpty();
  }

  private static <M extends MessageLite> int drain(Deque<M> from, int room, Consumer<M> to) {
    while (room > 0 && !from.isEmpty()) {
      M part = from.remove();
      to.accept(part);
      room -= part.getSerializedSize();
    }
    return room;
  }
}

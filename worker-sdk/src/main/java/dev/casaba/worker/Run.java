package dev.casaba.worker;

import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.Result;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One delivery, from its arrival to its answer. A slot and a cancel race for it; one wins. */
final class Run {
  private final Delivery delivery;
  private @Nullable Slot<?> slot;
  private volatile boolean cancelled;
  private @Nullable Duration runTime;
  private volatile Result verdict = Verdicts.RELEASE;
  private volatile boolean hasVerdict;
  private volatile boolean answered;

  Run(Delivery delivery) {
    this.delivery = delivery;
  }

  Delivery delivery() {
    return delivery;
  }

  String token() {
    return delivery.getToken();
  }

  /** Gives the run to a slot, unless it was cancelled while it waited. */
  synchronized boolean begin(Slot<?> slot) {
    if (!cancelled) {
      this.slot = slot;
    }
    return !cancelled;
  }

  /** True if the run was waiting, and now never begins. */
  synchronized boolean cancelIfWaiting() {
    if (slot != null || cancelled) {
      return false;
    }
    cancelled = true;
    return true;
  }

  /** Cancels a run that has begun, and interrupts its handler. */
  void interrupt() {
    Slot<?> running;
    synchronized (this) {
      if (cancelled || slot == null) {
        return;
      }
      cancelled = true;
      running = slot;
    }
    running.interruptIfCancelled();
  }

  /** Notes the end of the handler. Unless it was cancelled by then, its outcome stands. */
  synchronized void finish(Duration took) {
    if (!cancelled) {
      runTime = took;
    }
  }

  /** Whether the handler ended before any cancel. */
  synchronized boolean isFinished() {
    return runTime != null;
  }

  /** The answer so far, which is sent even if a hook then hangs. At first it is a release. */
  Result verdict() {
    return verdict;
  }

  void setVerdict(Result verdict) {
    this.verdict = verdict;
    hasVerdict = true;
  }

  /** A verdict as the server is told it. A run that hangs before it has one did not end in time. */
  synchronized Result resultOf(Result verdict) {
    answered = true;
    Result.Builder result = verdict.toBuilder().setToken(token());
    if (runTime != null && hasVerdict && delivery.hasTimeout()) {
      result.setRunTime(ProtoTimes.toProto(runTime));
    }
    return result.build();
  }

  synchronized boolean hasBegun() {
    return slot != null;
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Whether its result has been made. */
  boolean isAnswered() {
    return answered;
  }
}

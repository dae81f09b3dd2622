package dev.casaba.worker;

import dev.casaba.v1.SlotReport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A pool's slots. Whenever they change, the server gets the credit that follows from them. */
final class Slots<S> {
  private static final int MAX_INIT_ERROR_CHARS = 4 << 10;

  private final Recipe<S> recipe;
  private final Runner<S> runner;
  private final Parts parts;
  private final Consumer<RuntimeException> onFatal;
  private final Capacity capacity;
  private final ThreadFactory threads;
  private final Duration interruptGrace;
  private final Inbox<Batch<S>> inbox = new Inbox<>();
  private final Intake<S> intake;

  // Each set is within the one before it. A retired slot is alive until its thread ends.
  private final Set<Slot<S>> alive = new HashSet<>();
  private final Set<Slot<S>> serving = new HashSet<>();
  private final Set<Slot<S>> ready = new HashSet<>();
  private String initError = "";
  private boolean stopping;

  Slots(Recipe<S> recipe, PoolOptions options, Parts parts, Consumer<RuntimeException> onFatal) {
    this.recipe = recipe;
    this.runner = new Runner<>(recipe, parts);
    this.parts = parts;
    this.onFatal = onFatal;
    this.capacity = recipe.capacity(options.prefetch);
    this.threads =
        Objects.requireNonNullElse(
            options.threads, Threads.daemons("casaba-" + parts.queue() + "-"));
    this.interruptGrace = options.interruptGrace;
    this.intake = new Intake<>(recipe, inbox, parts);
  }

  Intake<S> intake() {
    return intake;
  }

  synchronized int size() {
    return serving.size();
  }

  synchronized boolean allReady() {
    return ready.size() == serving.size();
  }

  synchronized void resize(int size) {
    if (!stopping) {
      setSize(size);
      parts.events().post(listener -> listener.resized(size));
    }
  }

  synchronized void reinitialize() {
    serving.forEach(Slot::markStale);
    ready.clear();
    inbox.wakeAll();
    publish();
  }

  /** Retires every slot, for good. */
  synchronized void stop() {
    stopping = true;
    setSize(0);
  }

  /** Interrupts what is left of the slots apart from jobs: an init, or the closing of a state. */
  synchronized void interruptIdle() {
    alive.stream().filter(slot -> !slot.isBusy()).forEach(Slot::interrupt);
  }

  /** Waits until every slot has ended or been left behind, and returns whether they have. */
  boolean awaitEnd(Duration timeout) throws InterruptedException {
    return await(alive::isEmpty, timeout);
  }

  /** Waits for a condition that is checked whenever the slots change, and on {@link #recheck}. */
  synchronized boolean await(BooleanSupplier condition, Duration timeout)
      throws InterruptedException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long left = TimeUnit.NANOSECONDS.convert(timeout) - (System.nanoTime() - start);
      if (left <= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
    return true;
  }

  synchronized void recheck() {
    notifyAll();
  }

  // The rest is what slots report.

  synchronized void ready(Slot<S> slot) {
    if (slot.wantsWork()) {
      ready.add(slot);
      parts.events().post(WorkerListener::slotReady);
      publish();
    }
  }

  synchronized void initializing(Slot<S> slot) {
    ready.remove(slot);
    publish();
  }

  synchronized void initFailed(Throwable error) {
    initError = Verdicts.cut(SafeThrowable.describe(error), MAX_INIT_ERROR_CHARS);
    publish();
  }

  synchronized void gaveUp(Slot<S> slot, Throwable error) {
    if (serving.equals(Set.of(slot))) {
      onFatal.accept(new InitException(error));
    }
    retire(slot);
    publish();
  }

  void afterInterruptGrace(Runnable check) {
    parts.timer().after(interruptGrace, check);
  }

  synchronized void ended(Slot<S> slot) {
    retire(slot);
    alive.remove(slot);
    publish();
  }

  /** The answers go after the slot's credit is withdrawn, and before a stop sees it as ended. */
  synchronized void replace(Slot<S> slot, Runnable answerItsJobs) {
    if (serving.contains(slot)) {
      add();
    }
    initializing(slot);
    answerItsJobs.run();
    ended(slot);
  }

  private void setSize(int size) {
    while (serving.size() < size) {
      add();
    }
    leastUsefulFirst().subList(0, serving.size() - size).forEach(this::retire);
    inbox.wakeAll();
    publish();
  }

  private void add() {
    Slot<S> slot = new Slot<>(this, recipe, runner, inbox, parts);
    slot.start(threads);
    alive.add(slot);
    serving.add(slot);
  }

  private void retire(Slot<S> slot) {
    slot.retire();
    serving.remove(slot);
    ready.remove(slot);
  }

  private List<Slot<S>> leastUsefulFirst() {
    List<Slot<S>> order = new ArrayList<>(serving);
    order.removeAll(ready);
    List<Slot<S>> busy = new ArrayList<>();
    ready.forEach(slot -> (slot.isBusy() ? busy : order).add(slot));
    order.addAll(busy);
    return order;
  }

  private void publish() {
    if (allReady()) {
      initError = "";
    }
    SlotReport report =
        SlotReport.newBuilder()
            .setTotal(serving.size())
            .setInitializing(serving.size() - ready.size())
            .setInitError(initError)
            .setFinishing(
                alive.size() == serving.size()
                    ? 0
                    : (int)
                        alive.stream()
                            .filter(slot -> !serving.contains(slot) && slot.isBusy())
                            .count())
            .build();
    // Credit first, or the server would answer released jobs by sending them again.
    parts.outbox().capacity(capacity.creditFor(ready.size()), report);
    intake.setOpen(!ready.isEmpty());
    parts.writer().flushSoon();
    notifyAll();
  }
}

package dev.casaba.simulation;

import dev.casaba.engine.loop.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes each thread of one server an actor of the world. */
final class SimulatedScheduler implements Scheduler {
  private final World world;
  private long frozenUntil;

  SimulatedScheduler(World world) {
    this.world = world;
  }

  void freeze(Duration span) {
    frozenUntil = world.nanos() + span.toNanos();
  }

  long frozenUntil() {
    return frozenUntil;
  }

  @Override
  public CompletableFuture<?> start(String name, Loop loop) {
    var actor =
        new World.Actor() {
          @Override
          long dueAt() {
            return loop.hasWork() ? frozenUntil : Long.MAX_VALUE;
          }

          @Override
          void act() {
            loop.turn();
          }
        };
    world.actors.add(actor);
    // Only closing waits for this, and the loop has ended once it has nothing left to do.
    return new CompletableFuture<Void>() {
      @Override
      public boolean isDone() {
        if (!loop.hasWork()) {
          world.actors.remove(actor);
          complete(null);
        }
        return super.isDone();
      }
    };
  }

  @Override
  public ScheduledExecutorService timer(String name) {
    return new Executor(true);
  }

  @Override
  public ExecutorService pool(String name, int threads, int mostWaiting) {
    return new Executor(false);
  }

  @Override
  public <T> T await(CompletableFuture<T> future) {
    world.runUntil(future::isDone);
    return future.join();
  }

  @Override
  public long nanoTime() {
    return world.nanos();
  }

  @Override
  public double random() {
    return world.fraction();
  }

  /** Replaces every way in which the JDK's executor would start a thread. */
  private final class Executor extends ScheduledThreadPoolExecutor {
    private final World.Mailbox mailbox;

    Executor(boolean waitsForCommits) {
      super(0);
      mailbox =
          world.new Mailbox() {
            @Override
            boolean waitsForCommits() {
              return waitsForCommits;
            }

            @Override
            long dueAt() {
              return Math.max(super.dueAt(), frozenUntil);
            }
          };
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
      long nanos = unit.toNanos(delay);
      return new Timer(world.nanos() + nanos, mailbox.after(Duration.ofNanos(nanos), task));
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(
        Runnable task, long first, long delay, TimeUnit unit) {
      return schedule(
          () -> {
            task.run();
            var unused = scheduleWithFixedDelay(task, delay, delay, unit);
          },
          first,
          unit);
    }

    @Override
    public void shutdown() {
      super.shutdown();
      mailbox.close();
    }
  }

  private final class Timer extends CompletableFuture<Void> implements ScheduledFuture<Void> {
    private final long at;
    private final Runnable takeBack;

    Timer(long at, Runnable takeBack) {
      this.at = at;
      this.takeBack = takeBack;
    }

    @Override
    public boolean cancel(boolean interrupt) {
      takeBack.run();
      return super.cancel(interrupt);
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(Duration.ofNanos(at - world.nanos()));
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
    }
  }
}

package dev.casaba.engine;

import dev.casaba.engine.batch.Done;
import dev.casaba.engine.batch.Policy;
import dev.casaba.engine.filter.CelFilters;
import dev.casaba.engine.history.History;
import dev.casaba.engine.history.Recorder;
import dev.casaba.engine.loop.CommitLoop;
import dev.casaba.engine.loop.Probe;
import dev.casaba.engine.loop.Readers;
import dev.casaba.engine.loop.Scheduler;
import dev.casaba.engine.loop.Stage;
import dev.casaba.engine.news.Channels;
import dev.casaba.engine.news.Hints;
import dev.casaba.engine.news.Interests;
import dev.casaba.engine.news.Newsroom;
import dev.casaba.engine.news.Relay;
import dev.casaba.engine.news.Waiters;
import dev.casaba.engine.news.Watchers;
import dev.casaba.engine.sweep.Alarm;
import dev.casaba.engine.sweep.ClaimPoll;
import dev.casaba.engine.sweep.ClockSteps;
import dev.casaba.engine.sweep.CronTicks;
import dev.casaba.engine.sweep.DeferredWork;
import dev.casaba.engine.sweep.ErrorIndexer;
import dev.casaba.engine.sweep.Inbox;
import dev.casaba.engine.sweep.Membership;
import dev.casaba.engine.sweep.Mender;
import dev.casaba.engine.sweep.Pruner;
import dev.casaba.engine.sweep.Rekeyer;
import dev.casaba.engine.sweep.Sweeps;
import dev.casaba.engine.sweep.Timers;
import dev.casaba.engine.workers.Dispatch;
import dev.casaba.engine.workers.Workers;
import dev.casaba.store.Bus;
import dev.casaba.store.Store;
import dev.casaba.store.Tables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the engine's parts together on a store, and starts and stops them in order. */
public final class Engine implements AutoCloseable {
  private static final Duration PRUNE_PERIOD = Duration.ofSeconds(10);
  private static final Duration SHARED_POLL = Duration.ofMillis(250);
  private static final Duration LONE_POLL = Duration.ofSeconds(1);

  private final CommitLoop loop;
  private final Readers lookups;
  private final Readers scans;
  private final Readers searches;
  private final Health health = new Health();
  private final CompletableFuture<Done> dismissal = new CompletableFuture<>();
  private final Workers workers;
  private final Waiters waiters;
  private final Watchers watchers;
  private final Channels channels;
  private final Jobs jobs;
  private final Rekeyer rekeyer;
  private final DeferredWork deferred;
  private final Membership membership;
  private final Pruner pruner;
  private final Mender mender;
  private final ErrorIndexer errorIndexer;
  private final Recorder recorder;
  private final CelFilters filters = new CelFilters();
  private final Alarm alarm;
  private final Sweeps sweeps;
  private final @Nullable Hints hints;
  private final @Nullable Relay relay;

  /**
   * Joins the store and starts work. The store stays the caller's to close.
   *
   * @param observers take part in every commit, after the engine's own stages
   */
  public Engine(
      Store store,
      Policy policy,
      Identity identity,
      List<Stage> observers,
      Probe probe,
      Scheduler scheduler) {
    sweeps = new Sweeps(scheduler, probe);
    Identity.Joined joined = identity.join(store, policy);
    long server = joined.member().id();
    loop = new CommitLoop(store, joined.ids(), policy, scheduler);
    // Apart, so that slow filters hold up neither yields nor status.
    lookups = new Readers(store, scheduler, "lookup");
    scans = new Readers(store, scheduler, "scan");
    searches = new Readers(store, scheduler, "search");

    var interests = new Interests(loop, server, store.isShared());
    waiters = new Waiters(lookups, interests, scheduler);
    Bus bus = store.bus();
    hints = bus == null ? null : new Hints(bus, server, scheduler, probe);
    workers = new Workers(loop, policy, server, waiters::awaits, this::hasNoCompany);
    watchers = new Watchers(lookups, interests);
    channels = new Channels(loop);
    var newsroom = new Newsroom(waiters, watchers, channels, workers::hear);

    relay = hints == null ? null : new Relay(store, loop, newsroom, hints, server);

    var inbox = new Inbox(store, loop, lookups);
    deferred = new DeferredWork(store, loop);
    jobs = new Jobs(loop, lookups, inbox, deferred);
    rekeyer = new Rekeyer(store, loop);
    pruner = new Pruner(store, loop);
    recorder = new Recorder(loop, server);
    membership =
        new Membership(
            store,
            loop,
            policy,
            joined.member(),
            workers,
            interests,
            newsroom,
            hints == null ? any -> {} : hints::setCompany);
    mender = new Mender(store, loop, membership);
    errorIndexer = new ErrorIndexer(store, loop);
    alarm =
        new Alarm(
            store,
            scheduler,
            sweeps,
            List.of(
                new ClockSteps(store, loop),
                new Timers(store, loop, workers, server),
                new CronTicks(store, loop),
                inbox,
                rekeyer,
                deferred,
                new ClaimPoll(store, workers)),
            store.isShared() ? SHARED_POLL : LONE_POLL);

    var dispatch =
        new Dispatch(workers, store.isShared(), hints == null ? queues -> {} : hints::jobsIn);
    loop.start(
        Stream.of(
                Stream.of(dispatch, newsroom),
                Stream.ofNullable(relay),
                Stream.of(alarm, membership, health, recorder),
                observers.stream())
            .<Stage>flatMap(stages -> stages)
            .toList());
    if (hints != null && relay != null) {
      hints.start(new HintListener(relay));
      sweeps.every(SHARED_POLL, "relay-poll", relay::look);
      sweeps.every(PRUNE_PERIOD, "interests", interests::dropIdle);
    }
    Sweeps.guard(membership::step);
    sweeps.every(policy.heartbeat(), "heartbeat", membership::step);
    sweeps.every(policy.heartbeat(), "pulse", workers::pulse);
    sweeps.every(PRUNE_PERIOD, "prune", pruner::step);
    sweeps.every(PRUNE_PERIOD, "reclaim", store::reclaimSpace);
    sweeps.every(PRUNE_PERIOD, "index-errors", errorIndexer::step);
    sweeps.every(Mender.PERIOD, "mend", mender::step);
    sweeps.every(Recorder.PERIOD, "history", recorder::flush);
    alarm.ringWithin(Duration.ZERO);
  }

  private boolean hasNoCompany() {
    return hints == null || !hints.hasCompany();
  }

  private final class HintListener implements Hints.Listener {
    private final Relay news;

    HintListener(Relay news) {
      this.news = news;
    }

    @Override
    public void onNews() {
      news.look();
    }

    @Override
    public void onJobs(@Nullable List<String> queues) {
      workers.look(queues != null ? queues : workers.queues(), false);
    }

    @Override
    public void onInbox() {
      alarm.ringWithin(Duration.ZERO);
    }
  }

  public Jobs jobs() {
    return jobs;
  }

  public Outcomes outcomes() {
    return new Outcomes(loop, jobs, waiters);
  }

  /** A number that the store drew at random, which tells it from others. */
  public CompletableFuture<Long> storeTag() {
    return lookups.read(tables -> tables.servers().tag());
  }

  public Steps steps() {
    return new Steps(loop, lookups, jobs, workers);
  }

  public Search search() {
    return new Search(searches);
  }

  public Bulk bulk() {
    return new Bulk(loop, searches, deferred);
  }

  public Queues queues() {
    return new Queues(loop, lookups, rekeyer);
  }

  public Overview overview() {
    return new Overview(scans);
  }

  public WorkerOrders workerOrders() {
    return new WorkerOrders(loop, scans);
  }

  public ErrorGroups errorGroups() {
    return new ErrorGroups(searches);
  }

  public LoginStore logins() {
    return new LoginStore(loop, lookups);
  }

  public Schedules schedules() {
    return new Schedules(loop, scans);
  }

  public Workflows workflows() {
    return new Workflows(scans);
  }

  public History history() {
    return new History(scans);
  }

  public CelFilters filters() {
    return filters;
  }

  /** The store's clock, by which every stored time was taken. */
  public CompletableFuture<Instant> now() {
    return lookups.read(Tables::now);
  }

  public Workers workers() {
    return workers;
  }

  public Watchers watchers() {
    return watchers;
  }

  public Channels channels() {
    return channels;
  }

  public Health health() {
    return health;
  }

  /** How long the commit that is under way has taken, if there is one. */
  public Duration busyFor() {
    return loop.busyFor();
  }

  /** Corrects the address in status, once a server that asked for any port has one. */
  public void advertise(String address) {
    Sweeps.guard(() -> membership.advertise(address));
  }

  /** Runs every sweep once, and returns when all that follows from them is committed. */
  public void sweep() {
    membership.step();
    mender.step();
    errorIndexer.step();
    alarm.runToCompletion();
    pruner.step();
    recorder.flush();
  }

  /**
   * Runs a task once all the calls of the commit that is being answered have their answers, or at
   * once on another thread than the loop's.
   */
  public void afterOtherAnswers(Runnable task) {
    if (loop.isCurrentThread()) {
      loop.execute(task);
    } else {
      task.run();
    }
  }

  /** Completes when callers should go elsewhere. */
  public CompletableFuture<Done> dismissal() {
    return dismissal;
  }

  /** Ends the calls that would otherwise wait for ever, so that their callers go elsewhere. */
  public void dismissCallers() {
    health.stop();
    workers.close();
    waiters.close();
    watchers.close();
    channels.close();
    dismissal.complete(Done.DONE);
  }

  @Override
  public void close() {
    dismissCallers();
    sweeps.halt();
    Sweeps.guard(membership::leave);
    Sweeps.guard(recorder::flush);
    loop.close();
    sweeps.close();
    alarm.close();
    if (hints != null && relay != null) {
      hints.close();
      relay.close();
    }
    lookups.close();
    scans.close();
    searches.close();
  }
}

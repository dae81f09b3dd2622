package dev.casaba.worker;

import dev.casaba.client.JobQueue;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.LogLine;
import dev.casaba.v1.Progress;
import dev.casaba.v1.Result;
import dev.casaba.worker.internal.DirectSlot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Follows a recipe on its caller's thread, through the same {@link Runner} as a pool's slots. */
final class CallerSlot<S> implements DirectSlot, Reports {
  /** A box, as a stateless worker's state is null. */
  private record State<S>(S value) {}

  private final Map<String, Throwable> errors = new HashMap<>();
  private final Map<String, List<Progress>> progress = new ConcurrentHashMap<>();
  private final Map<String, RunLog> logs = new ConcurrentHashMap<>();
  private final Recipe<S> recipe;
  private final int capacity;
  private final Parts parts;
  private final Runner<S> runner;
  private @Nullable State<S> state;

  CallerSlot(JobQueue queue, Recipe<S> given) {
    capacity = given.capacity(0).largestChunk();
    recipe = given.copy();
    recipe.onFailure =
        (job, error) -> {
          errors.put(job.id(), error);
          given.onFailure.accept(job, error);
        };
    parts = Parts.of(queue, recipe.listeners).withReportsTo(this);
    runner = new Runner<>(recipe, parts);
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public List<Ran> run(List<Delivery> deliveries, Map<String, String> values) {
    parts.surroundings().setValues(values);
    var waiting = new ArrayList<>(deliveries);
    var ran = new ArrayList<Ran>();
    while (!waiting.isEmpty()) {
      String task = waiting.get(0).getTask();
      Route<S, ?, ?> route = recipe.routeFor(task);
      List<Delivery> chunk =
          waiting.stream()
              .filter(delivery -> delivery.getTask().equals(task))
              .limit(route == null ? 1 : route.size())
              .toList();
      chunk.forEach(waiting::remove);
      List<Result> verdicts = route == null ? List.of(Verdicts.UNKNOWN_TASK) : run(route, chunk);
      for (int i = 0; i < chunk.size(); i++) {
        ran.add(report(chunk.get(i), verdicts.get(i)));
      }
    }
    return ran;
  }

  private List<Result> run(Route<S, ?, ?> route, List<Delivery> chunk) {
    List<Run> runs = chunk.stream().map(Run::new).toList();
    var callers = new ThreadState();
    boolean callerWasInterrupted = Thread.interrupted();
    try {
      if (!runner.run(route, state(), runs) && recipe.reinitializeOnError) {
        Thread.interrupted();
        close();
      }
    } finally {
      callers.restore();
      Thread.interrupted();
      if (callerWasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
    return runs.stream().map(run -> run.resultOf(run.verdict())).toList();
  }

  @Override
  public void log(Run run, LogLine line) {
    logs.compute(
        run.delivery().getJobId(),
        (id, before) -> {
          RunLog log = before != null ? before : new RunLog(run.token());
          log.add(line, true);
          return log;
        });
  }

  @Override
  public void progress(Run run, Progress report) {
    progress
        .computeIfAbsent(run.delivery().getJobId(), id -> new CopyOnWriteArrayList<>())
        .add(report);
  }

  private Ran report(Delivery delivery, Result verdict) {
    List<Progress> reports = progress.remove(delivery.getJobId());
    RunLog log = logs.remove(delivery.getJobId());
    return new Ran(
        delivery,
        verdict.toBuilder().setToken(delivery.getToken()).build(),
        errors.remove(delivery.getJobId()),
        reports == null ? List.of() : List.copyOf(reports),
        log == null ? List.of() : log.release(true));
  }

  private S state() {
    if (state == null) {
      try {
        state = new State<>(recipe.init.call());
      } catch (Exception e) {
        throw new IllegalStateException(
            "the worker's init failed: " + SafeThrowable.describe(e), e);
      }
    }
    return state.value();
  }

  @Override
  public void close() {
    if (state != null) {
      S closing = state.value();
      state = null;
      recipe.close(closing);
    }
  }
}

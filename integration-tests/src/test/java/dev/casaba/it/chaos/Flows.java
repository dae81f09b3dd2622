package dev.casaba.it.chaos;

import static dev.casaba.support.Waits.PATIENCE;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.client.Casaba;
import dev.casaba.client.ConflictException;
import dev.casaba.client.Job;
import dev.casaba.client.JobOptions;
import dev.casaba.client.Outcome;
import dev.casaba.client.OverloadedException;
import dev.casaba.client.Task;
import dev.casaba.client.UnavailableException;
import dev.casaba.client.Uniqueness;
import dev.casaba.v1.ErrorReason;
import dev.casaba.v1.JobFilter;
import dev.casaba.v1.Step;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Jobs that take every kind of step: their handler, their client, and their check. */
final class Flows implements AutoCloseable {
  static final String QUEUE = "flows";

  private static final Task<String, String> FLOW =
      Task.of("flow", String.class, String.class).withQueue(QUEUE);
  private static final Task<String, String> CHILD = Task.of("child", String.class, String.class);
  private static final int AT_ONCE = 10;
  private static final int PAUSE_MILLIS = 500;

  private final Casaba casaba;
  private final List<Job<String>> sent = new ArrayList<>();

  Flows(Cluster cluster) {
    casaba = cluster.client(1).deadline(PATIENCE).retryTime(PATIENCE).build();
  }

  static Worker<Void> worker(Journal journal) {
    return Worker.stateless()
        .handle(CHILD, parent -> parent)
        .handleJob(
            FLOW,
            job -> {
              int first = job.step("first", Integer.class, () -> body(journal, job, "first"));
              Job<String> child = job.spawn("child", CHILD.job(job.id()));
              job.sleep("nap", Duration.ofMillis(50));
              String signal = job.awaitSignal("go", String.class);
              int last = job.step("last", Integer.class, () -> body(journal, job, "last"));
              return first + " " + last + " " + signal + " " + job.await(child).orElseThrow();
            });
  }

  private static int body(Journal journal, JobContext<?> job, String step)
      throws InterruptedException {
    journal.write(new Event.StepBegan(job.id(), step, job.run()));
    Thread.sleep(100);
    return job.run();
  }

  /** Half of the signals come at once, and half after a pause. */
  void run(BooleanSupplier isDone) throws InterruptedException {
    while (!isDone.getAsBoolean()) {
      int from = sent.size();
      for (int i = 0; i < AT_ONCE; i++) {
        // The name outlasts a request id, which a step of the clock may expire.
        var once =
            JobOptions.none()
                .name("flow " + sent.size())
                .unique(Uniqueness.standard().period(Duration.ofDays(365)));
        sent.add(untilAnswered(() -> casaba.async(FLOW.job("").with(once))));
      }
      sent.subList(from, from + AT_ONCE / 2).forEach(Flows::signal);
      Thread.sleep(PAUSE_MILLIS);
      sent.subList(from + AT_ONCE / 2, sent.size()).forEach(Flows::signal);
    }
  }

  private static void signal(Job<String> job) {
    try {
      untilAnswered(() -> job.signal("go", "signalled"));
    } catch (ConflictException e) {
      // A repeat, of a signal that has let the job finish.
      assertThat(e.reason()).isEqualTo(ErrorReason.ERROR_REASON_JOB_FINISHED);
    }
  }

  private static <T> T untilAnswered(Supplier<T> call) {
    for (int tries = 1; ; tries++) {
      try {
        return call.get();
      } catch (UnavailableException | OverloadedException e) {
        assertThat(tries).as("tries that ended in %s", e).isLessThan(20);
      }
    }
  }

  void report(Journal journal) {
    Map<String, Long> children =
        casaba
            .admin()
            .filter(JobFilter.newBuilder().setQueue(QUEUE).setTask(CHILD.name()).build())
            .collect(groupingBy(dev.casaba.v1.Job::getParentJobId, counting()));
    for (Job<String> job : sent) {
      String result =
          job.yield(Duration.ZERO) instanceof Outcome.Succeeded<String> done
              ? done.value()
              : "none";
      journal.write(
          new Event.FlowEnded(
              job.id(),
              result,
              job.steps().collect(toMap(Step::getName, Step::getRun)),
              children.getOrDefault(job.id(), 0L)));
    }
  }

  static void noRecordedStepRunsAgain(History history, Consumer<String> breach) {
    Map<String, List<Event.StepBegan>> bodies =
        history.by(Event.StepBegan.class, Event.StepBegan::job);
    history
        .all(Event.FlowEnded.class)
        .forEach(
            flow -> {
              Map<String, Integer> runs = flow.recordedByRun();
              if (flow.children() != 1
                  || !flow.result()
                      .equals(
                          runs.get("first")
                              + " "
                              + runs.get("last")
                              + " signalled "
                              + flow.job())) {
                breach.accept(
                    flow + " should have one child, and the values of its recorded steps");
              }
              bodies.getOrDefault(flow.job(), List.of()).stream()
                  .filter(body -> body.run() > runs.getOrDefault(body.step(), Integer.MAX_VALUE))
                  .forEach(
                      body -> breach.accept(body + " came after its step was recorded: " + flow));
            });
  }

  @Override
  public void close() {
    casaba.close();
  }
}

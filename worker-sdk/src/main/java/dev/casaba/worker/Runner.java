package dev.casaba.worker;

import dev.casaba.client.Codec;
import dev.casaba.v1.Payload;
import dev.casaba.v1.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Runs the user's code for a batch: codecs, interceptors, the handler and hooks. Never throws. */
final class Runner<S> {
  private static final Logger log = LoggerFactory.getLogger(Runner.class);

  private static final Result UNFORESEEN =
      Verdicts.fail(Verdicts.failure("The worker could not work out the outcome; see its log"));

  private final Recipe<S> recipe;
  private final Parts parts;

  Runner(Recipe<S> recipe, Parts parts) {
    this.recipe = recipe;
    this.parts = parts;
  }

  /**
   * Gives each run its verdict, and leaves the thread as it found it but for its interrupt flag.
   * Returns false if an uncaught exception may have spoiled the state.
   */
  <A, R> boolean run(Route<S, A, R> route, S state, List<Run> runs) {
    var before = new ThreadState();
    List<RunningJob<A>> jobs = new ArrayList<>(runs.size());
    try {
      runs.forEach(run -> jobs.add(new RunningJob<>(run, parts)));
      return runJobs(route, state, jobs);
    } catch (Throwable unforeseen) {
      // Such as a heap that the handler has left full.
      for (Run run : runs) {
        if (!run.isCancelled() && run.verdict().hasRelease()) {
          run.setVerdict(UNFORESEEN);
        }
      }
      SafeThrowable.warn(log, "A job's outcome could not be worked out", unforeseen);
      return false;
    } finally {
      jobs.forEach(RunningJob::end);
      before.restore();
    }
  }

  private <A, R> boolean runJobs(Route<S, A, R> route, S state, List<RunningJob<A>> jobs) {
    long start = System.nanoTime();
    MDC.put("queue", parts.queue());
    MDC.put("task", jobs.get(0).task());
    MDC.put("job_id", jobs.get(0).id());

    List<RunningJob<A>> decoded = new ArrayList<>(jobs.size());
    for (RunningJob<A> job : jobs) {
      if (job.decode(route.args())) {
        decoded.add(job);
      }
      parts.events().tell(listener -> listener.jobStarted(job));
    }
    clearStrayInterrupt(jobs);
    Throwable thrown = decoded.isEmpty() ? null : handle(route, state, decoded);
    Duration took = since(start);
    jobs.forEach(job -> job.delivered().finish(took));
    if (thrown != null && decoded.stream().anyMatch(job -> job.delivered().isFinished())) {
      SafeThrowable.warn(log, "The handler of " + decoded.get(0) + " failed", thrown);
    }

    // All verdicts come before any hook, so that a hook that hangs loses none of them.
    for (RunningJob<A> job : jobs) {
      turnTo(job, route, jobs);
      job.delivered().setVerdict(verdict(job, route.result()));
    }
    for (RunningJob<A> job : jobs) {
      turnTo(job, route, jobs);
      runHooks(job);
      Answer answer = answerOf(job.delivered().verdict());
      parts.events().tell(listener -> listener.jobEnded(job, answer, since(start)));
    }
    return thrown == null;
  }

  private static void turnTo(
      RunningJob<?> job, Route<?, ?, ?> route, List<? extends RunningJob<?>> all) {
    clearStrayInterrupt(all);
    if (route.chunked()) {
      MDC.put("job_id", job.id());
    }
  }

  /** A flag that one piece of user code left set must not fail the next. A cancel's flag stays. */
  private static void clearStrayInterrupt(List<? extends RunningJob<?>> jobs) {
    if (Thread.interrupted() && jobs.stream().allMatch(RunningJob::isCancelled)) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns what the handler or an interceptor threw, unless it was a nack. */
  private <A, R> @Nullable Throwable handle(
      Route<S, A, R> route, S state, List<RunningJob<A>> jobs) {
    try {
      intercept(0, route, state, jobs);
    } catch (Nack nack) {
      jobs.forEach(job -> job.nackIfUnanswered(nack.verdict()));
    } catch (Throwable error) {
      jobs.forEach(job -> job.failWith(error));
      return error;
    }
    return null;
  }

  private <A, R> void intercept(int depth, Route<S, A, R> route, S state, List<RunningJob<A>> jobs)
      throws Exception {
    if (jobs.get(0).hasEnded()) {
      throw new IllegalStateException("the job has ended, and its slot's state is another's now");
    }
    if (depth == recipe.interceptors.size()) {
      route.handler().handle(state, new Chunk<>(jobs));
      jobs.forEach(job -> job.ack(null));
      return;
    }
    JobInterceptor interceptor = recipe.interceptors.get(depth);
    JobInterceptor.Next next = () -> intercept(depth + 1, route, state, jobs);
    if (route.chunked()) {
      interceptor.aroundChunk(List.copyOf(jobs), next);
    } else {
      interceptor.around(jobs.get(0), next);
    }
  }

  private Result verdict(RunningJob<?> job, Codec<?> resultCodec) {
    if (!job.delivered().isFinished()) {
      return Verdicts.RELEASE;
    }
    if (job.isAcked()) {
      return succeed(job, resultCodec);
    }
    Throwable error = job.error();
    Result nack = job.nack();
    if (nack != null) {
      return nack;
    }
    return Verdicts.fail(
        error != null
            ? Verdicts.failure(error)
            : Verdicts.failure("An interceptor returned before the handler had answered the job"));
  }

  private Result succeed(RunningJob<?> job, Codec<?> resultCodec) {
    try {
      return Verdicts.ack(encode(resultCodec, job.result()));
    } catch (Throwable e) {
      SafeThrowable.warn(log, "The result of " + job + " cannot be sent", e);
      return Verdicts.badResult(
          Verdicts.failure("The result cannot be sent: " + SafeThrowable.message(e), e));
    }
  }

  private void runHooks(RunningJob<?> job) {
    Run run = job.delivered();
    Throwable error = job.error();
    if (run.verdict().hasAck()) {
      runHook("success", () -> recipe.onSuccess.accept(job, job.result()));
    } else if (error != null && run.isFinished()) {
      runHook("failure", () -> recipe.onFailure.accept(job, error));
      Result nack = job.nack();
      if (nack != null) {
        run.setVerdict(nack);
      }
    }
  }

  @SuppressWarnings("unchecked") // Chunk.ack takes only the task's type of result.
  private <R> Payload encode(Codec<R> codec, @Nullable Object result) {
    return result == null
        ? Payload.getDefaultInstance()
        : codec.encode((R) result, parts.surroundings().codecs());
  }

  private static void runHook(String name, Runnable hook) {
    try {
      hook.run();
    } catch (Nack nack) {
      log.trace("The {} hook left by a nack, which its job has already recorded", name);
    } catch (Throwable e) {
      SafeThrowable.warn(log, "The " + name + " hook failed", e);
    }
  }

  private static Answer answerOf(Result verdict) {
    return Answer.valueOf(verdict.getVerdictCase().name());
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}

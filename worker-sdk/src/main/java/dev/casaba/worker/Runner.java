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

  /** A verdict for each run, and whether an uncaught exception may have spoiled the state. */
  record Ending(List<Result> verdicts, boolean threw) {}

  private final Recipe<S> recipe;
  private final Parts parts;

  Runner(Recipe<S> recipe, Parts parts) {
    this.recipe = recipe;
    this.parts = parts;
  }

  <A, R> Ending run(Route<S, A, R> route, S state, List<Run> runs) {
    long start = parts.events().isHeard() ? System.nanoTime() : 0;
    MDC.put("queue", parts.queue());
    MDC.put("task", runs.get(0).delivery().getTask());
    MDC.put("job_id", runs.get(0).delivery().getJobId());

    List<RunningJob<A>> jobs = new ArrayList<>(runs.size());
    List<RunningJob<A>> decoded = new ArrayList<>(runs.size());
    for (Run run : runs) {
      var job = new RunningJob<A>(run, parts);
      jobs.add(job);
      if (job.decode(route.args())) {
        decoded.add(job);
      }
      parts.events().tell(listener -> listener.jobStarted(job));
    }
    boolean threw = !decoded.isEmpty() && !handle(route, state, decoded);

    List<Result> verdicts = new ArrayList<>(jobs.size());
    for (RunningJob<A> job : jobs) {
      if (route.chunked()) {
        MDC.put("job_id", job.id());
      }
      Result verdict = verdict(job, route.result());
      verdicts.add(verdict);
      parts.events().tell(listener -> listener.jobEnded(job, answerOf(verdict), since(start)));
    }
    MDC.remove("task");
    MDC.remove("job_id");
    return new Ending(verdicts, threw);
  }

  /** Returns false if the handler or an interceptor threw anything but a nack. */
  private <A, R> boolean handle(Route<S, A, R> route, S state, List<RunningJob<A>> jobs) {
    try {
      intercept(0, route, state, jobs);
    } catch (Nack nack) {
      jobs.forEach(job -> job.nackIfUnanswered(nack.verdict()));
    } catch (Throwable error) {
      jobs.forEach(job -> job.failWith(error));
      if (!jobs.stream().allMatch(RunningJob::isCancelled)) {
        log.warn("The handler of {} failed", jobs.get(0), error);
      }
      return false;
    }
    return true;
  }

  private <A, R> void intercept(int depth, Route<S, A, R> route, S state, List<RunningJob<A>> jobs)
      throws Exception {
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
    if (job.isCancelled()) {
      return Verdicts.RELEASE;
    }
    if (job.isAcked()) {
      return succeed(job, resultCodec);
    }
    Throwable error = job.error();
    if (error != null) {
      runHook("failure", () -> recipe.onFailure.accept(job, error));
    }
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
    Object result = job.result();
    Result ack;
    try {
      ack = Verdicts.ack(encode(resultCodec, result));
    } catch (RuntimeException | Error e) {
      log.warn("The result of {} cannot be sent", job, e);
      return Verdicts.badResult(
          Verdicts.failure("The result cannot be sent: " + e.getMessage(), e));
    }
    runHook("success", () -> recipe.onSuccess.accept(job, result));
    return ack;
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
      log.warn("The {} hook failed", name, e);
    }
  }

  private static Answer answerOf(Result verdict) {
    return Answer.valueOf(verdict.getVerdictCase().name());
  }

  private static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }
}

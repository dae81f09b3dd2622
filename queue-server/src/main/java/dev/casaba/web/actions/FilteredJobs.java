package dev.casaba.web.actions;

import static java.util.stream.Collectors.joining;

import dev.casaba.engine.Bulk;
import dev.casaba.engine.BulkTally;
import dev.casaba.engine.Engine;
import dev.casaba.engine.batch.Repeatable;
import dev.casaba.model.BulkVerb;
import dev.casaba.model.Caller;
import dev.casaba.model.Counts;
import dev.casaba.model.JobFilter;
import dev.casaba.model.JobState;
import dev.casaba.model.Refusal;
import dev.casaba.model.Refusal.Reason;
import dev.casaba.v1.Result;
import dev.casaba.web.http.Answers;
import dev.casaba.web.http.Params;
import dev.casaba.web.http.Request;
import dev.casaba.web.view.Filter;
import dev.casaba.web.view.Question;
import dev.casaba.web.view.Words;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A verb on all that a filter finds. Long work stops in good time, and offers to go on. */
public record FilteredJobs(Engine engine, JobVerb verb) implements Action {
  private static final Duration TURN = Duration.ofSeconds(10);
  private static final Duration COUNTING = Duration.ofMillis(500);

  @Override
  public Question ask(Request request) {
    var filter = new Filter(request.params());
    JobFilter compiled = filter.compile(engine.filters());
    String cursor = request.params().text("cursor");
    return verb.question(
        (cursor.isEmpty() ? "all " : "the remaining ") + filter.describe(),
        filter.params().with("all", filter.isEmpty() ? "yes" : "").with("cursor", cursor),
        cursor.isEmpty() ? preview(request, compiled) : "");
  }

  /** A move's target is not known yet, and it takes the jobs that a delete would. */
  private String preview(Request request, JobFilter filter) {
    BulkVerb previewed = verb == JobVerb.MOVE ? BulkVerb.DELETE : verb.inBulk(request.params());
    BulkTally sum =
        pages(
            "",
            COUNTING,
            cursor ->
                engine
                    .bulk()
                    .preview(new Bulk.Selection(request.caller(), filter, cursor), previewed));
    Counts counts = sum.changed();
    String states =
        JobState.ALL.stream()
            .filter(state -> counts.of(state) > 0)
            .map(state -> Words.number(counts.of(state)) + " " + state.label())
            .collect(joining(", "));
    return "This would change "
        + (sum.next().isEmpty() ? "" : "at least ")
        + Words.count(counts.total(), "job")
        + (states.isEmpty() ? "." : ": " + states + ".");
  }

  /** Sums pages up until the last, or until the time is over. */
  private static BulkTally pages(
      String cursor, Duration time, Function<String, CompletableFuture<BulkTally>> page) {
    long start = System.nanoTime();
    BulkTally sum = Answers.await(page.apply(cursor));
    while (!sum.next().isEmpty() && System.nanoTime() - start < time.toNanos()) {
      sum = sum.plus(Answers.await(page.apply(sum.next())));
    }
    return sum;
  }

  @Override
  public Result perform(Request request) {
    Params params = request.params();
    var filter = new Filter(params);
    if (filter.isEmpty() && !params.has("all")) {
      throw new Refusal(Reason.INVALID, "the filter is empty; confirm to act on every job");
    }
    JobFilter compiled = filter.compile(engine.filters());
    Caller caller = request.caller();
    BulkTally sum =
        pages(
            params.text("cursor"),
            TURN,
            cursor ->
                engine
                    .bulk()
                    .run(
                        Repeatable.never(caller),
                        new Bulk.Selection(caller, compiled, cursor),
                        verb.inBulk(params)));
    String report =
        verb.report(
            sum.changed().total(), sum.skipped(), sum.skipReason(), sum.queuesWithoutWorkers());
    return sum.next().isEmpty()
        ? new Result(report)
        : new Result(
            report + " There are more to look at.",
            params.with("csrf", "").with("cursor", sum.next()).at(request.path()));
  }
}

package dev.casaba.web.actions;

import dev.casaba.engine.Bulk;
import dev.casaba.engine.Engine;
import dev.casaba.engine.batch.Repeatable;
import dev.casaba.model.JobFilter;
import dev.casaba.model.Refusal;
import dev.casaba.model.Refusal.Reason;
import dev.casaba.v1.Result;
import dev.casaba.web.http.Answers;
import dev.casaba.web.http.Params;
import dev.casaba.web.http.Request;
import dev.casaba.web.view.Filter;
import dev.casaba.web.view.Question;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A verb on all that a filter finds. Long work stops in good time, and offers to go on. */
public record FilteredJobs(Engine engine, JobVerb verb) implements Action {
  private static final Duration TURN = Duration.ofSeconds(10);

  @Override
  public Question ask(Request request) {
    var filter = new Filter(request.params());
    filter.compile(engine.filters());
    String cursor = request.params().text("cursor");
    return verb.question(
        (cursor.isEmpty() ? "all " : "the remaining ") + filter.describe(),
        filter.params().with("all", filter.isEmpty() ? "yes" : "").with("cursor", cursor));
  }

  @Override
  public Result perform(Request request) {
    Params params = request.params();
    var filter = new Filter(params);
    if (filter.isEmpty() && !params.has("all")) {
      throw new Refusal(Reason.INVALID, "the filter is empty; confirm to act on every job");
    }
    JobFilter compiled = filter.compile(engine.filters());
    long start = System.nanoTime();
    var sum = new Bulk.Tally(0, 0, "", params.text("cursor"));
    do {
      Bulk.Tally page =
          Answers.await(apply(new Bulk.Selection(request.caller(), compiled, sum.next()), params));
      sum =
          new Bulk.Tally(
              sum.changed() + page.changed(),
              sum.skipped() + page.skipped(),
              sum.skipped() > 0 ? sum.skipReason() : page.skipReason(),
              page.next());
    } while (!sum.next().isEmpty() && System.nanoTime() - start < TURN.toNanos());
    String report = verb.report(sum.changed(), sum.skipped(), sum.skipReason());
    return sum.next().isEmpty()
        ? new Result(report)
        : new Result(
            report + " There are more to look at.",
            params.with("csrf", "").with("cursor", sum.next()).at(request.path()));
  }

  private CompletableFuture<Bulk.Tally> apply(Bulk.Selection selection, Params params) {
    Bulk bulk = engine.bulk();
    Repeatable<Bulk.Tally, Bulk.Tally> request = Repeatable.never(selection.caller());
    return switch (verb) {
      case RETRY -> bulk.retry(request, selection, params.has("revive"));
      case CANCEL -> bulk.cancel(request, selection, params.has("force"));
      case MOVE -> bulk.move(request, selection, params.name("to"), params.has("revive"));
      case DELETE -> bulk.delete(request, selection);
    };
  }
}

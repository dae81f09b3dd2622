package dev.casaba.web.pages;

import static dev.casaba.web.http.Answers.await;
import static java.util.stream.Collectors.joining;

import dev.casaba.engine.Engine;
import dev.casaba.engine.JobView;
import dev.casaba.engine.LogView;
import dev.casaba.engine.Page;
import dev.casaba.engine.Search;
import dev.casaba.model.JobFilter;
import dev.casaba.model.JobRef;
import dev.casaba.model.JobState;
import dev.casaba.model.LogLine;
import dev.casaba.model.Queue;
import dev.casaba.model.Refusal;
import dev.casaba.model.Text;
import dev.casaba.web.http.Answers;
import dev.casaba.web.http.Request;
import dev.casaba.web.http.Response;
import dev.casaba.web.view.Filter;
import dev.casaba.web.view.Timeline;
import dev.casaba.web.view.Words;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Job search, and one job. */
public record JobPages(Engine engine, Snapshots snapshots, Templates templates) {
  private static final int JOBS_A_PAGE = 50;

  public Response search(Request request) {
    var filter = new Filter(request.params());
    var values = new HashMap<String, Object>(Map.of("filter", filter, "now", await(engine.now())));
    int status = 200;
    try {
      JobFilter compiled = filter.compile(engine.filters());
      values.put("board", snapshots.board(request.caller(), compiled.queue(), ""));
      values.put("found", find(request, compiled));
    } catch (Refusal refusal) {
      // The form stays, so that a slip in it can be mended.
      status = Response.statusOf(refusal);
      values.put("error", refusal.getMessage());
    }
    return templates.render(status, request, "jobs", values);
  }

  private Page<JobView> find(Request request, JobFilter filter) {
    boolean inRunOrder =
        filter.states().size() == 1 && filter.states().stream().noneMatch(JobState::isFinal);
    return Answers.page(
        request.params().text("cursor"),
        cursor ->
            engine
                .search()
                .find(
                    request.caller(),
                    new Search.Query(filter, true, false, !inRunOrder, JOBS_A_PAGE, cursor)));
  }

  public Response job(Request request) {
    var ref = new JobRef.ById(request.params().name("id").strip());
    JobView view = await(engine.jobs().get(request.caller(), ref, true, true));
    Queue queue = await(engine.queues().get(request.caller(), view.job().queue()));
    return templates.page(
        request,
        "job",
        Map.of(
            "view",
            view,
            "timeline",
            Timeline.of(
                view,
                await(engine.jobs().log(request.caller(), ref, 0)),
                view.job().hasSteps()
                    ? await(engine.steps().last(request.caller(), ref, Timeline.STEPS))
                    : List.of()),
            "settings",
            queue.settings(),
            "now",
            await(engine.now())));
  }

  /** All that is kept, as plain text. */
  public Response log(Request request) {
    var text = new StringBuilder();
    var ref = new JobRef.ById(request.params().name("id"));
    for (LogView.Entry entry : await(engine.jobs().log(request.caller(), ref, 0)).entries()) {
      LogLine line = entry.line();
      String safe =
          line.text()
              .lines()
              .map(part -> Text.escape(part.replace("\t", "    ")))
              .collect(joining("\n    "));
      text.append(
          String.format(
              Locale.ROOT,
              "%s  run %d  %-7s  %s\n",
              line.time().truncatedTo(ChronoUnit.MILLIS),
              entry.run(),
              Words.of(line.level()),
              safe));
    }
    return Response.of(200, "text/plain", text.toString());
  }
}

package dev.casaba.web.actions;

import dev.casaba.engine.Engine;
import dev.casaba.model.Limits;
import dev.casaba.model.Text;
import dev.casaba.web.http.Answers;
import dev.casaba.web.http.Params;
import dev.casaba.web.http.Request;
import dev.casaba.web.view.Question;
import dev.casaba.web.view.Words;
import java.util.List;

/** Tells a worker, or all workers of a queue, to resize or else to reinitialize. */
public record WorkerOrder(Engine engine, boolean resizes) implements Action {
  @Override
  public Question ask(Request request) {
    Params params = request.params();
    return new Question(
        resizes ? "Resize" : "Reinitialize",
        params.has("worker")
            ? "worker " + Text.quote(params.name("worker"))
            : "every worker of queue " + Text.quote(params.name("queue")),
        resizes
            ? "The size lasts until the worker restarts. Running jobs finish."
            : "Each slot finishes its job, closes its state and runs init again.",
        params.only(List.of("worker", "queue")),
        resizes ? List.of(new Question.Input("number", "slots", "Slots")) : List.of());
  }

  @Override
  public Result perform(Request request) {
    Params params = request.params();
    Integer slots = resizes ? params.count("slots", Limits.SLOTS) : null;
    int asked =
        Answers.await(
            params.has("worker")
                ? engine.overview().instructWorker(request.caller(), params.name("worker"), slots)
                : engine
                    .overview()
                    .instructWorkersOf(request.caller(), params.name("queue"), slots));
    return new Result(
        "Asked "
            + Words.count(asked, "worker")
            + (slots != null ? " to run " + Words.count(slots, "slot") : " to reinitialize")
            + ".");
  }
}

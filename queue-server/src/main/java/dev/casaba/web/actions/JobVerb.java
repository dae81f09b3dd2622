package dev.casaba.web.actions;

import static java.util.stream.Collectors.joining;

import dev.casaba.model.BulkVerb;
import dev.casaba.model.Text;
import dev.casaba.web.http.Params;
import dev.casaba.web.view.Question;
import dev.casaba.web.view.Words;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** What can be done to jobs, and how the dashboard words it. */
public enum JobVerb {
  RETRY(
      "Retry",
      "Retried",
      "A finished or waiting job is given a run now. It keeps its steps, and a sleep ends."),
  REDRIVE(
      "Redrive",
      "Redrove",
      "A dead letter goes back to the queue in which it failed, with fresh attempts."),
  CANCEL(
      "Cancel",
      "Cancelled",
      "A waiting job ends as cancelled, and so do its dependants and children."),
  MOVE("Move", "Moved", "A job keeps its id and gets fresh attempts. A failed one runs again."),
  DELETE("Delete", "Deleted", "A deleted job cannot be brought back. Running jobs are left alone.");

  private final String label;
  private final String past;
  private final String effect;

  JobVerb(String label, String past, String effect) {
    this.label = label;
    this.past = past;
    this.effect = effect;
  }

  public String path() {
    return label.toLowerCase(Locale.ROOT);
  }

  public String label() {
    return label;
  }

  BulkVerb inBulk(Params params) {
    return switch (this) {
      case RETRY -> BulkVerb.retry(params.has("revive"), null);
      case REDRIVE -> BulkVerb.redrive(params.has("revive"));
      case CANCEL -> BulkVerb.cancel(params.has("force"));
      case MOVE -> BulkVerb.move(params.name("to"), params.has("revive"));
      case DELETE -> BulkVerb.DELETE;
    };
  }

  /** The preview may be empty. */
  Question question(String subject, Params fixed, String preview) {
    var revive = new Question.Input("checkbox", "revive", "Also revive cancelled dependants");
    List<Question.Input> inputs =
        switch (this) {
          case RETRY, REDRIVE -> List.of(revive);
          case CANCEL -> List.of(new Question.Input("checkbox", "force", "Interrupt running jobs"));
          case MOVE -> List.of(new Question.Input("text", "to", "To queue"), revive);
          case DELETE -> List.of();
        };
    return new Question(label, subject, effect, fixed, inputs, preview);
  }

  String report(
      long changed, long skipped, String firstReason, Collection<String> queuesWithoutWorkers) {
    return past
        + " "
        + Words.count(changed, "job")
        + "."
        + (skipped == 0 ? "" : " Skipped " + Words.number(skipped) + ": " + firstReason + ".")
        + (queuesWithoutWorkers.isEmpty()
            ? ""
            : queuesWithoutWorkers.stream()
                .map(Text::quote)
                .collect(joining(", ", " No worker takes the jobs of ", ".")));
  }
}

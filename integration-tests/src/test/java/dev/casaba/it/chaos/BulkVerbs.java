package dev.casaba.it.chaos;

import static dev.casaba.v1.JobState.JOB_STATE_CANCELLED;
import static java.util.stream.Collectors.toMap;

import dev.casaba.it.chaos.Event.BulkOrdered;
import dev.casaba.it.chaos.Event.Verb;
import java.util.Map;
import java.util.function.Consumer;

/** Checks that a bulk verb met each job once, and did just what it said. */
final class BulkVerbs {
  private BulkVerbs() {}

  static void talliesAreTrue(History history, Consumer<String> report) {
    Map<String, Story> jobs = history.jobs().stream().collect(toMap(Story::id, job -> job));
    for (BulkOrdered order : history.all(BulkOrdered.class).toList()) {
      Event.Tally said = order.tally();
      if (said == null) {
        continue;
      }
      long changed =
          order.jobs().stream().map(jobs::get).filter(job -> shows(job, order.verb())).count();
      // A retry of a job that is still waiting leaves no mark on it.
      boolean agrees =
          order.verb() == Verb.RETRY ? changed <= said.changed() : changed == said.changed();
      if (!agrees || said.changed() + said.skipped() != order.jobs().size()) {
        report.accept(
            "%s of the %d jobs from %s on answered %s, and the store shows %d changed"
                .formatted(order.verb(), order.jobs().size(), order.jobs().get(0), said, changed));
      }
    }
  }

  private static boolean shows(Story job, Verb verb) {
    return switch (verb) {
      case DELETE -> job.row() == null;
      case MOVE -> job.row() != null && job.row().queue().equals(Rules.SIDE);
      case RETRY -> job.generations() > 1;
      default -> job.endedAs(JOB_STATE_CANCELLED);
    };
  }
}

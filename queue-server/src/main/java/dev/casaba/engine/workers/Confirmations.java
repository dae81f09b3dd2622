package dev.casaba.engine.workers;

import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.Done;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Counts a stream's results, and tells it how many are durable. */
final class Confirmations {
  private final WorkerStream stream;
  private long received;
  private long applied;
  private @Nullable Batch appliedIn;

  Confirmations(WorkerStream stream) {
    this.stream = stream;
  }

  /** Submits a report's command, and confirms its results once it is committed. */
  CompletableFuture<Done> track(
      ReportCommand report, Function<Command<Done>, CompletableFuture<Done>> submit) {
    received += report.report().results().size();
    long results = received;
    Command<Done> noted =
        Command.of(
            batch -> {
              report.apply(batch);
              applied = results;
              appliedIn = batch;
            });
    return submit
        .apply(noted.needing(report::declare))
        .thenApply(
            done -> {
              appliedIn = null;
              stream.confirm(results);
              return done;
            });
  }

  /** Confirms the results in a committed batch at once, so that its deliveries carry the news. */
  void confirmThoseIn(Batch batch) {
    if (batch.equals(appliedIn)) {
      stream.confirm(applied);
    }
  }
}

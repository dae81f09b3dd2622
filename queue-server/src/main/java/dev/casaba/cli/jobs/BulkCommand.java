package dev.casaba.cli.jobs;

import dev.casaba.cli.common.ClientCommand;
import dev.casaba.cli.common.CommandFailure;
import dev.casaba.cli.common.Exit;
import dev.casaba.cli.input.FilterFlags;
import dev.casaba.cli.text.Json;
import dev.casaba.cli.text.ProgressBar;
import dev.casaba.cli.text.Words;
import dev.casaba.client.Admin;
import dev.casaba.client.Casaba;
import dev.casaba.client.CasabaException;
import dev.casaba.client.Selection;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.JobFilter;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A verb that acts on one job by its id, or on all that match a filter. */
abstract class BulkCommand extends ClientCommand {
  @Mixin private FilterFlags flags;

  @Option(names = "--all", description = "Every job of every queue, when there is no filter.")
  private boolean all;

  @Option(
      names = "--request-id",
      paramLabel = "ID",
      description = "Makes it safe to run the same command again within 10 minutes.")
  private @Nullable String requestId;

  abstract @Nullable String id();

  abstract void one(Admin admin, String id);

  abstract BulkResult many(Selection jobs);

  /** The queue to which it sends jobs; empty if there is none. */
  String target() {
    return "";
  }

  /** As in "Cancelled". */
  abstract String done();

  @Override
  protected final void run(Casaba casaba) {
    JobFilter filter = flags.filter();
    boolean filtered = !filter.equals(JobFilter.getDefaultInstance());
    String id = id();
    Admin admin = requestId == null ? casaba.admin() : casaba.admin().withRequestId(requestId);
    if (id == null && !filtered && !all) {
      throw CommandFailure.usage("give a job's ID, a filter such as --queue or --state, or --all");
    }
    checkQueue(casaba, target());
    if (id == null) {
      BulkResult result = withProgress(filtered ? admin.select(filter) : admin.selectAll());
      report(
          Json.object(
              "changed",
              result.getChanged(),
              "skipped",
              result.getSkipped(),
              "skip_reason",
              result.getSkipReason()),
          summary(result));
    } else if (filtered || all) {
      throw CommandFailure.usage("give a job's ID or a filter, not both");
    } else {
      one(admin, id);
    }
  }

  private BulkResult withProgress(Selection jobs) {
    var changed = new AtomicLong();
    try (var bar = new ProgressBar(terminal().errWriter(), terminal().errIsScreen())) {
      return many(
          jobs.onProgress(
              sum -> {
                changed.set(sum.getChanged());
                bar.show(summary(sum));
              }));
    } catch (CasabaException e) {
      throw changed.get() == 0
          ? e
          : new CommandFailure(
              Exit.of(e),
              e.getMessage()
                  + ". "
                  + done()
                  + " "
                  + Words.count(changed.get(), "job")
                  + " before that");
    }
  }

  private String summary(BulkResult result) {
    String changed = done() + " " + Words.count(result.getChanged(), "job") + ".";
    return result.getSkipped() == 0
        ? changed
        : changed
            + " Skipped "
            + result.getSkipped()
            + ", the first because: "
            + result.getSkipReason();
  }
}

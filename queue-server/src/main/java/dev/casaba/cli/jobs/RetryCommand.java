package dev.casaba.cli.jobs;

import dev.casaba.cli.text.Words;
import dev.casaba.client.Admin;
import dev.casaba.client.Selection;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code casaba retry}. */
@Command(name = "retry", description = "Gives a job, or all that match a filter, a run now.")
public final class RetryCommand extends RerunCommand {
  @Parameters(arity = "0..1", paramLabel = "ID", description = "The job.")
  private @Nullable String id;

  @Override
  @Nullable String id() {
    return id;
  }

  @Override
  void one(Admin admin, String id) {
    Job job = revive ? admin.retryRevivingDependants(id) : admin.retry(id);
    reportRerun(job, "Job " + id + " is " + Words.of(job.getState()) + ".");
  }

  @Override
  BulkResult many(Selection jobs) {
    return asAsked(jobs).retry();
  }

  @Override
  String done() {
    return "Retried";
  }
}

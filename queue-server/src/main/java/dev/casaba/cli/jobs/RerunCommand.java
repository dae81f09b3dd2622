package dev.casaba.cli.jobs;

import dev.casaba.client.Selection;
import picocli.CommandLine.Option;

/** A verb that can give a failed job another run. */
abstract class RerunCommand extends BulkCommand {
  @Option(
      names = "--revive",
      description = "Also brings back jobs that were cancelled because it failed.")
  boolean revive;

  final Selection asAsked(Selection jobs) {
    return revive ? jobs.revivingDependants() : jobs;
  }
}

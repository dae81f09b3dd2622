package dev.casaba.cli.server;

import dev.casaba.cli.common.Terminal;
import dev.casaba.cli.config.Configuration;
import dev.casaba.server.internal.AttachedTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code casaba attach}. */
@Command(name = "attach", description = "Makes each new row of a PostgreSQL table a job.")
public final class AttachCommand extends StoreCommand {
  @Parameters(
      paramLabel = "TABLE",
      description = "The table, named as in SQL. It needs a primary key.")
  private String table = "";

  @Option(
      names = "--queue",
      required = true,
      paramLabel = "QUEUE",
      description = "The jobs' queue.")
  private String queue = "";

  @Option(names = "--task", required = true, paramLabel = "TASK", description = "The jobs' task.")
  private String task = "";

  @Option(
      names = "--when",
      paramLabel = "CONDITION",
      description =
          "SQL over the table's columns. A row makes a job each time that it comes to meet it.")
  private @Nullable String condition;

  @Option(names = "--backfill", description = "Also makes jobs of the rows that are there already.")
  private boolean backfill;

  @Option(
      names = "--print",
      description = "Prints the SQL, for your own migrations, and changes nothing.")
  private boolean print;

  @Override
  void run(Configuration config, Terminal terminal) {
    var attached = new AttachedTable(config.server().build(), table, queue);
    if (print) {
      terminal.println(attached.attachSql(task, condition, backfill).stripTrailing());
    } else {
      attached.attach(task, condition, backfill);
      terminal.say("Attached " + table + " to queue " + queue + ".");
    }
  }
}

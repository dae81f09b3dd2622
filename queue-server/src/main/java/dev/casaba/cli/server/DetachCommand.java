package dev.casaba.cli.server;

import dev.casaba.cli.common.CommandFailure;
import dev.casaba.cli.common.Exit;
import dev.casaba.cli.common.Terminal;
import dev.casaba.cli.config.Configuration;
import dev.casaba.model.Text;
import dev.casaba.server.internal.AttachedTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code casaba detach}. */
@Command(name = "detach", description = "Undoes attach. The jobs that were made stay.")
public final class DetachCommand extends StoreCommand {
  @Parameters(paramLabel = "TABLE", description = "The table, named as in SQL.")
  private String table = "";

  @Option(
      names = "--queue",
      required = true,
      paramLabel = "QUEUE",
      description = "The queue that it is attached to.")
  private String queue = "";

  @Option(
      names = "--print",
      description = "Prints the SQL, for your own migrations, and changes nothing.")
  private boolean print;

  @Override
  void run(Configuration config, Terminal terminal) {
    var attached = new AttachedTable(config.server().build(), table, queue);
    if (print) {
      terminal.println(attached.detachSql().stripTrailing());
    } else if (attached.detach()) {
      terminal.say("Detached " + table + " from queue " + queue + ".");
    } else {
      throw new CommandFailure(
          Exit.NOT_FOUND,
          "the table " + Text.quote(table) + " is not attached to queue " + Text.quote(queue));
    }
  }
}

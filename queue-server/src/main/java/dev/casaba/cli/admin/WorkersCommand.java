package dev.casaba.cli.admin;

import dev.casaba.cli.common.ClientCommand;
import dev.casaba.cli.common.CommandFailure;
import dev.casaba.cli.text.Json;
import dev.casaba.cli.text.Words;
import dev.casaba.client.Admin;
import dev.casaba.client.Casaba;
import dev.casaba.model.Text;
import dev.casaba.v1.WorkerStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code casaba workers}. */
@Command(
    name = "workers",
    description = "Lists, resizes and reinitializes workers.",
    subcommands = {
      WorkersCommand.ListAll.class,
      WorkersCommand.Resize.class,
      WorkersCommand.Reinit.class
    })
public final class WorkersCommand {
  static final List<String> HEADINGS =
      List.of("WORKER", "QUEUE", "HOST", "NAME", "SLOTS", "INITIALIZING", "IDLE", "BUSY", "NOTE");

  static List<?> row(WorkerStatus worker) {
    String note =
        worker.getServerId().isEmpty()
            ? "disconnected"
            : worker.getInitError().isEmpty()
                ? ""
                : "init failed: " + Words.brief(worker.getInitError());
    return List.of(
        worker.getId(),
        worker.getQueue(),
        worker.getHost(),
        worker.getName(),
        worker.getSlots(),
        worker.getInitializing(),
        worker.getIdle(),
        worker.getBusy(),
        note);
  }

  @Command(name = "list", description = "Lists workers, oldest first.")
  static final class ListAll extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "QUEUE", description = "Default: every queue.")
    private @Nullable String queue;

    @Override
    protected void run(Casaba casaba) {
      list(
          queue == null ? casaba.admin().workers() : casaba.admin().workers(queue),
          HEADINGS,
          WorkersCommand::row);
    }
  }

  /** A request to all workers of a queue, or to one. */
  abstract static class Request extends ClientCommand {
    @Option(names = "--worker", paramLabel = "ID", description = "In place of a queue: one worker.")
    private @Nullable String worker;

    final void ask(
        List<String> queues, Function<String, Integer> all, Consumer<String> one, String what) {
      if (queues.size() != (worker == null ? 1 : 0)) {
        throw CommandFailure.usage("give either a QUEUE or --worker ID");
      }
      int asked = 1;
      if (worker == null) {
        asked = all.apply(queues.get(0));
      } else {
        one.accept(worker);
      }
      report(
          Json.object("workers", asked),
          "Asked " + Words.count(asked, "worker") + " to " + what + ".");
    }
  }

  @Command(name = "resize", description = "Sets the number of slots of each worker of a queue.")
  static final class Resize extends Request {
    @Parameters(
        arity = "1..2",
        paramLabel = "[QUEUE] SLOTS",
        hideParamSyntax = true,
        description = "The queue, and 0 to 10000 slots for each worker.")
    private List<String> operands = new ArrayList<>();

    @Override
    protected void run(Casaba casaba) {
      String last = operands.get(operands.size() - 1);
      if (!last.matches("[0-9]{1,9}")) {
        throw CommandFailure.usage("expected a number of slots last, got " + Text.quote(last));
      }
      int slots = Integer.parseInt(last);
      Admin admin = casaba.admin();
      ask(
          operands.subList(0, operands.size() - 1),
          queue -> admin.resizeWorkers(queue, slots),
          id -> admin.resizeWorker(id, slots),
          "have " + Words.count(slots, "slot"));
    }
  }

  @Command(name = "reinit", description = "Has each worker of a queue run its init again.")
  static final class Reinit extends Request {
    @Parameters(arity = "0..1", paramLabel = "QUEUE", description = "The queue.")
    private @Nullable String queue;

    @Override
    protected void run(Casaba casaba) {
      Admin admin = casaba.admin();
      ask(
          Stream.ofNullable(queue).toList(),
          admin::reinitializeWorkers,
          admin::reinitializeWorker,
          "run init again");
    }
  }
}

package dev.casaba.cli;

import static org.junit.platform.commons.support.ReflectionSupport.tryToReadFieldValue;

import dev.casaba.cli.admin.QueueOptions;
import dev.casaba.cli.common.Terminal;
import dev.casaba.support.Snapshot;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The command's subcommands, operands and options, and the keys of the files that it reads. */
class CommandSnapshotTest {
  private final Snapshot snapshot = new Snapshot();

  @Test
  void commandsAreKept() throws IOException {
    describe("casaba", Main.commandLine(Terminal.system(), ""));

    snapshot.check("command.txt");
  }

  @Test
  void keysAreKept() throws Exception {
    offer("configuration", keys("config.Configuration", "KEYS"));
    offer("configuration tokens", keys("config.TokenSection", "KEYS"));
    offer("configuration schedules", keys("config.ScheduleSection", "KEYS"));
    offer("configuration queues", QueueOptions.names().keySet());
    offer("workflow", keys("input.WorkflowFile", "KEYS"));
    offer("workflow jobs", keys("input.WorkflowFile", "JOB_KEYS"));

    snapshot.check("keys.txt");
  }

  /** The keys that a class below {@code cli} keeps in a private list or map. */
  static Collection<?> keys(String reader, String field) throws Exception {
    Object known =
        tryToReadFieldValue(Class.forName("dev.casaba.cli." + reader).getDeclaredField(field), null)
            .get();
    return known instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) known;
  }

  private void offer(String file, Collection<?> keys) {
    keys.forEach(key -> snapshot.offers(file, key.toString()));
  }

  private void describe(String name, CommandLine command) {
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String spelling : option.names()) {
        snapshot.offers(name, spelling + (option.arity().max() > 0 ? " VALUE" : ""));
      }
      if (option.isMultiValue()) {
        snapshot.offers(name, option.longestName() + " can be repeated");
      }
      if (option.required()) {
        snapshot.requires(name, option.longestName());
      }
    }
    offer(name, command.getCommandSpec().negatedOptionsMap().keySet());
    for (PositionalParamSpec operand : command.getCommandSpec().positionalParameters()) {
      String place = "operand " + (operand.index().min() + 1);
      snapshot.offers(name, place);
      if (operand.isMultiValue()) {
        snapshot.offers(name, place + " can be repeated");
      }
      if (operand.arity().min() > 0) {
        snapshot.requires(name, place);
      }
    }
    command.getSubcommands().forEach((word, subcommand) -> describe(name + " " + word, subcommand));
  }
}

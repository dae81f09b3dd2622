package dev.casaba.cli;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.casaba.cli.admin.QueueOptions;
import dev.casaba.cli.common.ClientCommand;
import dev.casaba.cli.common.Terminal;
import dev.casaba.support.Page;
import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Holds the manual to the commands, options and keys that there are. */
class ReferenceTest {
  private static final Page COMMANDS = Page.named("command.md");

  /** A command's row in a table: its name, and its last cell. */
  private static final String ROW = "(?m)^\\| `(casaba(?: [a-z]+)+)[^`]*` \\|[^|]*\\|([^|]*)\\|$";

  /** A line that runs the command, perhaps with a variable set or into one. */
  private static final String INVOCATION = "(?m)^(?:\\w+=(?:\\$\\(|\\S+ ))?(?:\\./)?casaba (.*)";

  /** A quoted word, a bare one, or the start of what the shell keeps from the command. */
  private static final String WORD = "'[^']*'|\"[^\"]*\"|[^\\s#|&)]+|\\S.*";

  @Test
  void everyCommandHasOneRow() {
    assertThat(find(ROW, COMMANDS.prose()).map(row -> row.group(1)))
        .containsExactlyInAnyOrderElementsOf(
            leaves(casaba("")).map(CommandSpec::qualifiedName).toList());
  }

  @Test
  void aRowNamesOrLinksToExactlyTheOptionsOfItsCommand() {
    assertThat(leaves(casaba("")))
        .allSatisfy(
            command ->
                assertThat(documented(command))
                    .as(command.qualifiedName())
                    .containsExactlyInAnyOrderElementsOf(command.optionsMap().keySet()));
  }

  @ParameterizedTest
  @CsvSource({
    "config.Configuration,   KEYS,     configuration.md, settings the-file",
    "config.TokenSection,    KEYS,     configuration.md, tokens",
    "config.ScheduleSection, KEYS,     configuration.md, schedules",
    "input.WorkflowFile,     JOB_KEYS, command.md,       workflow-files"
  })
  void everyKeyOfAFileIsNamed(String reader, String field, String page, String anchors)
      throws Exception {
    Collection<?> keys = CommandSnapshotTest.keys(reader, field);

    assertThat(keys).isNotEmpty().allMatch(named(Page.named(page), anchors)::contains);
  }

  @Test
  void everyKeyOfADeclaredQueueIsNamed() {
    assertThat(named(Page.named("configuration.md"), "queues"))
        .containsAll(QueueOptions.names().keySet());
  }

  @Test
  void everyCommandInAShellBlockParses() throws IOException {
    List<String> lines =
        Page.all().stream()
            .flatMap(page -> page.blocks("sh").stream())
            .flatMap(block -> find(INVOCATION, block.code()))
            .map(line -> line.group(1))
            .toList();

    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      String[] args = words(line);
      assertThatCode(() -> casaba(args[0]).parseArgs(args)).as(line).doesNotThrowAnyException();
    }
  }

  private static CommandLine casaba(String first) {
    return Main.commandLine(Terminal.system(), first);
  }

  private static Stream<CommandSpec> leaves(CommandLine command) {
    return command.getSubcommands().isEmpty()
        ? Stream.of(command.getCommandSpec())
        : command.getSubcommands().values().stream().flatMap(ReferenceTest::leaves);
  }

  private static Set<String> documented(CommandSpec command) {
    String cell =
        find(ROW, COMMANDS.prose())
            .filter(row -> row.group(1).equals(command.qualifiedName()))
            .map(row -> row.group(2))
            .findFirst()
            .orElse("");
    var options = new HashSet<>(Set.of("-h", "--help"));
    optionsIn(cell).forEach(options::add);
    find("]\\((.*?)#(.*?)\\)", cell)
        .forEach(link -> options.addAll(tableOf(COMMANDS.follow(link.group(1)), link.group(2))));
    if (command.userObject() instanceof ClientCommand) {
      options.addAll(tableOf(COMMANDS, "client-options"));
    }
    return options;
  }

  /** The options in the first column of a section's table. */
  private static List<String> tableOf(Page page, String anchor) {
    return find("(?m)^\\| (`.*?) \\|", page.section(anchor).orElseThrow())
        .flatMap(row -> optionsIn(row.group(1)))
        .toList();
  }

  /** A server's settings are written without their dashes. */
  private static Stream<String> optionsIn(String cell) {
    return find("`([a-z-]+)[^`]*`", cell)
        .map(option -> option.group(1).replaceFirst("^(?!-)", "--"));
  }

  private static Set<String> named(Page page, String anchors) {
    return Stream.of(anchors.split(" "))
        .flatMap(anchor -> find("`([^`]+)`", page.section(anchor).orElseThrow()))
        .map(code -> code.group(1))
        .collect(toSet());
  }

  private static String[] words(String line) {
    return find(WORD, line)
        .map(MatchResult::group)
        .takeWhile(word -> !word.matches("[#|&)].*"))
        .map(word -> word.replaceFirst("^(['\"])(.*)\\1$", "$2"))
        .toArray(String[]::new);
  }

  private static Stream<MatchResult> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results();
  }
}

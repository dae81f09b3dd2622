package dev.casaba.cli.config;

import dev.casaba.cli.common.Logging;
import dev.casaba.cli.common.Terminal;
import dev.casaba.server.internal.ServerConfig;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParseResult;

/** A server's configuration. A flag beats a variable, which beats the file. */
public final class Configuration {
  private static final String TOKENS = "tokens";
  private static final String QUEUES = "queues";
  private static final String SCHEDULES = "schedules";
  private static final List<String> KEYS =
      Stream.concat(
              Arrays.stream(Setting.values()).map(Setting::key),
              Stream.of(TOKENS, QUEUES, SCHEDULES))
          .toList();

  final ServerConfig.Builder server = ServerConfig.builder().web("127.0.0.1:7451");
  final List<String> summary = new ArrayList<>();
  Logging.Format logFormat = Logging.Format.TEXT;
  Logging.Threshold logThreshold = Logging.Threshold.INFO;

  private final Terminal terminal;
  private final Map<String, Entry> file;

  /**
   * Reads the settings that a command has flags for.
   *
   * @param fileName null to look for it in {@code CASABA_CONFIG}
   */
  public Configuration(ParseResult flags, Terminal terminal, @Nullable String fileName) {
    this.terminal = terminal;
    this.file =
        Optional.ofNullable(fileName)
            .or(() -> terminal.variable("CASABA_CONFIG"))
            .map(name -> YamlFile.read(name, terminal.in(), KEYS))
            .orElse(Map.of());
    for (Setting setting : Setting.values()) {
      if (flags.commandSpec().findOption(setting.flag()) != null) {
        fromFlag(flags, setting)
            .or(
                () ->
                    terminal
                        .variable(setting.variable())
                        .map(text -> new Value(text, setting.variable())))
            .or(
                () ->
                    Optional.ofNullable(file.get(setting.key()))
                        .map(entry -> valueOf(setting, entry)))
            .ifPresent(value -> apply(setting, value));
      }
    }
  }

  private static Optional<Value> fromFlag(ParseResult flags, Setting setting) {
    return Optional.ofNullable(flags.matchedOption(setting.flag()))
        .map(option -> new Value(option.<Object>getValue().toString(), setting.flag()));
  }

  private static Value valueOf(Setting setting, Entry entry) {
    return setting == Setting.WEB_HOSTS && entry.isList()
        ? new Value(
            entry.items().stream().map(Entry::text).collect(Collectors.joining(",")), entry.place())
        : entry.value();
  }

  private void apply(Setting setting, Value value) {
    setting.apply(this, value);
    // A URL may hold a password.
    summary.add(setting.key() + ": " + value.text().replaceFirst("(?s)(://|^jdbc:).*", "$1..."));
  }

  /** Reads the tokens, queues and schedules, which only a command that serves needs. */
  public void readDeclarations() {
    var tokens = new TokenSection(this, terminal);
    tokens.readEnvironment();
    section(TOKENS).ifPresent(list -> list.items().forEach(tokens::read));
    section(QUEUES)
        .ifPresent(all -> all.entries().values().forEach(one -> QueueSection.read(one, this)));
    section(SCHEDULES)
        .ifPresent(all -> all.entries().values().forEach(one -> ScheduleSection.read(one, this)));
  }

  private Optional<Entry> section(String key) {
    return Optional.ofNullable(file.get(key));
  }

  public ServerConfig.Builder server() {
    return server;
  }

  /** Changes the log, if it is to differ from the one that the command began with. */
  public void applyLogging() {
    if (logFormat != Logging.Format.TEXT || logThreshold != Logging.Threshold.INFO) {
      Logging.toStandardError(logFormat, logThreshold);
    }
  }

  /** What was read, a line each, without secrets. */
  public List<String> summary() {
    return summary;
  }
}

package dev.casaba.store.postgres.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.casaba.model.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads libpq's {@code pg_service.conf}. */
final class ServiceFile {
  private ServiceFile() {}

  /** The settings of a service, from the first file that has it. */
  static Map<String, String> find(String service, List<Path> files) {
    for (Path file : files) {
      List<String> lines = linesOf(file);
      int header = lines.indexOf("[" + service + "]");
      if (header >= 0) {
        return settingsIn(lines.subList(header + 1, lines.size()), file);
      }
    }
    throw LibpqSettings.refusal(
        "service", "is " + Text.quote(service) + ", which is in none of " + files);
  }

  private static Map<String, String> settingsIn(List<String> lines, Path file) {
    var settings = new LinkedHashMap<String, String>();
    for (String line : lines.stream().takeWhile(each -> !each.startsWith("[")).toList()) {
      String[] parts = line.split("=", 2);
      if (parts.length < 2 || parts[0].equals("service")) {
        throw LibpqSettings.refusal(
            "service",
            "has a line in " + file + " that is not KEY=VALUE, or names another service");
      }
      settings.putIfAbsent(parts[0], parts[1]);
    }
    return settings;
  }

  private static List<String> linesOf(Path file) {
    try {
      return !Files.exists(file)
          ? List.of()
          : new String(Files.readAllBytes(file), UTF_8)
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .toList();
    } catch (IOException e) {
      throw LibpqSettings.refusal("service", "needs " + file + ", which cannot be read");
    }
  }
}

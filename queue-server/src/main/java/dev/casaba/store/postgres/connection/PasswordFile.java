package dev.casaba.store.postgres.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads libpq's {@code .pgpass}, whose lines are {@code host:port:database:user:password}. */
final class PasswordFile {
  private static final String FIELD = "((?:[^:\\\\]++|\\\\.)*+)";
  private static final Pattern LINE = Pattern.compile((FIELD + ":").repeat(4) + FIELD);

  private PasswordFile() {}

  /** The password of the first line that fits a host, a port, a database and a user. */
  static @Nullable String find(Path file, List<String> wanted) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return null;
    }
    return new String(Files.readAllBytes(file), UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(LINE::matcher)
        .filter(line -> line.lookingAt() && fits(line, wanted))
        .map(line -> unescape(line.group(5)))
        .findFirst()
        .orElse(null);
  }

  private static boolean fits(Matcher line, List<String> wanted) {
    return IntStream.range(0, wanted.size())
        .allMatch(
            i ->
                line.group(i + 1).equals("*") || unescape(line.group(i + 1)).equals(wanted.get(i)));
  }

  private static String unescape(String field) {
    return field.replaceAll("\\\\(.)", "$1");
  }
}

package dev.casaba.support;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Facts about the product, held to those in a file of {@code compatibility}, a line each. What a
 * subject offers its users may only grow, and what it requires of them may only shrink.
 */
public final class Snapshot {
  public static final Path DIRECTORY = Path.of("..", "compatibility");

  /** Set by {@code compatibility/record}. */
  public static final boolean RECORDING = Boolean.getBoolean("casaba.record");

  private static final String SEPARATOR = ": ";
  private static final String REQUIRES = "requires ";

  private final SortedSet<String> facts = new TreeSet<>();

  public void offers(String subject, String what) {
    facts.add(subject + SEPARATOR + what);
  }

  public void requires(String subject, String what) {
    facts.add(subject + SEPARATOR + REQUIRES + what);
  }

  /** Fails on a break, even while recording, and otherwise on what is not yet recorded. */
  public void check(String name) throws IOException {
    check(DIRECTORY.resolve(name), RECORDING);
  }

  void check(Path file, boolean recording) throws IOException {
    var recorded = new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : List.of());
    Set<String> subjects = recorded.stream().map(Snapshot::subject).collect(toSet());
    List<String> gone = recorded.stream().filter(fact -> !facts.contains(fact)).toList();
    List<String> added = facts.stream().filter(fact -> !recorded.contains(fact)).toList();

    List<String> lost = gone.stream().filter(fact -> !isRequirement(fact)).toList();
    List<String> imposed =
        added.stream()
            .filter(fact -> isRequirement(fact) && subjects.contains(subject(fact)))
            .toList();
    if (!lost.isEmpty() || !imposed.isEmpty()) {
      fail("This breaks what %s promises:%s", file.getFileName(), changes(lost, imposed));
    }
    if (recording) {
      Files.writeString(file, String.join("\n", facts) + "\n");
    } else if (!facts.equals(recorded)) {
      fail(
          "%s is out of date. Run compatibility/record to promise this for good:%s",
          file.getFileName(), changes(gone, added));
    }
  }

  private static String subject(String fact) {
    return fact.split(SEPARATOR, 2)[0];
  }

  private static boolean isRequirement(String fact) {
    return fact.startsWith(subject(fact) + SEPARATOR + REQUIRES);
  }

  private static String changes(List<String> gone, List<String> added) {
    return Stream.concat(
            gone.stream().map("\n  gone  "::concat), added.stream().map("\n  new   "::concat))
        .reduce("", String::concat);
  }
}

package dev.casaba.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual: the README, or one under docs. */
public record Page(Path path) {
  private static final Path DOCS = Path.of("../docs");
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)$(.*?)^ *```$");
  private static final Pattern SECTION = Pattern.compile("(?ms)^#+ (.*?)$(.*?)(?=^#+ |\\z)");

  /** A fenced block, with the line above it. */
  public record Block(String above, String code) {}

  public static Page named(String file) {
    return new Page(DOCS.resolve(file));
  }

  public static List<Page> all() throws IOException {
    try (Stream<Path> docs = Files.list(DOCS)) {
      return Stream.concat(Stream.of(DOCS.resolveSibling("README.md")), docs.sorted())
          .filter(file -> file.toString().endsWith(".md"))
          .map(Page::new)
          .toList();
    }
  }

  public List<Block> blocks(String language) {
    String text = text();
    return BLOCK
        .matcher(text)
        .results()
        .filter(block -> block.group(1).equals(language))
        .map(block -> new Block(lineAbove(text, block), block.group(2)))
        .toList();
  }

  /** The text without its fenced blocks. */
  public String prose() {
    return BLOCK.matcher(text()).replaceAll("");
  }

  /** The page that a link from this one leads to. */
  public Page follow(String file) {
    return file.isEmpty() ? this : new Page(path.resolveSibling(file));
  }

  /** The prose from the heading with this anchor to the next heading. */
  public Optional<String> section(String anchor) {
    return SECTION
        .matcher(prose())
        .results()
        .filter(section -> anchorOf(section.group(1)).equals(anchor))
        .map(section -> section.group(2))
        .findFirst();
  }

  private static String anchorOf(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static String lineAbove(String text, MatchResult block) {
    String before = text.substring(0, block.start()).stripTrailing();
    return before.substring(before.lastIndexOf('\n') + 1).strip();
  }

  private String text() {
    try {
      return Files.readString(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package dev.casaba.it.power;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** A real directory, and a model of what in it is durable, which follows the traced calls. */
final class Disk {
  /** A file or a directory. */
  interface Node {
    void sync();

    /** Makes durable what survives, and forgets the rest. */
    void losePower(Survival survival);

    /** Writes what is durable. */
    void writeTo(Path path) throws IOException;
  }

  private final Path root;
  private final Predicate<String> ignoresSyncOf;
  private final DiskDirectory top = new DiskDirectory();

  Disk(Path root, Predicate<String> ignoresSyncOf) throws IOException {
    this.root = root;
    this.ignoresSyncOf = ignoresSyncOf;
    top.writeTo(root);
  }

  void replay(List<Call> calls) {
    for (Call call : calls) {
      Path path = Path.of(call.path());
      switch (call.kind()) {
        case CREATE -> parentOf(path).link(nameOf(path), new DiskFile());
        case MKDIR -> parentOf(path).link(nameOf(path), new DiskDirectory());
        case UNLINK -> parentOf(path).unlink(nameOf(path));
        case WRITE, TRUNCATE -> ((DiskFile) find(path)).change(call);
        case SYNC -> {
          if (!ignoresSyncOf.test(call.path())) {
            find(path).sync();
          }
        }
        case CUT -> {}
      }
    }
  }

  /** Fails if the server has changed a file by a call that the library does not trace. */
  void assertMatchesRealFiles() throws IOException {
    assertMatches(top, root);
  }

  /** Replaces the real files with what survives. */
  void losePower(Survival survival) throws IOException {
    top.losePower(survival);
    try (var files = Files.walk(root)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    top.writeTo(root);
  }

  private static void assertMatches(Node node, Path path) throws IOException {
    if (node instanceof DiskDirectory directory) {
      assertThat(path.toFile().list())
          .as("the entries of %s", path)
          .containsExactlyInAnyOrderElementsOf(directory.cached().keySet());
      for (var entry : directory.cached().entrySet()) {
        assertMatches(entry.getValue(), path.resolve(entry.getKey()));
      }
    } else if (!nameOf(path).endsWith("-shm")) {
      // SQLite changes that one through memory, never syncs it, and makes it anew at each start.
      assertThat(Arrays.mismatch(((DiskFile) node).cached(), Files.readAllBytes(path)))
          .as("where %s differs from its trace", path)
          .isEqualTo(-1);
    }
  }

  private Node find(Path path) {
    return path.getParent() == null ? top : parentOf(path).cached().get(nameOf(path));
  }

  private DiskDirectory parentOf(Path path) {
    return (DiskDirectory) find(path.getParent());
  }

  private static String nameOf(Path path) {
    return path.getFileName().toString();
  }
}

package dev.casaba.it;

import static dev.casaba.support.Waits.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.casaba.it.harness.Processes;
import dev.casaba.it.harness.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @AutoClose private final Processes processes = new Processes();
  @TempDir private Path files;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(files.resolve("abc"), "abc");
    Files.writeString(files.resolve("empty"), "");
    Files.writeString(files.resolve("new\nline"), " one\ttwo\n\nthree ");
    Files.write(
        Files.createDirectory(files.resolve("sub")).resolve("a b"), new byte[] {'a', 'b', 'c'});
  }

  @Test
  void hashesEveryFileThroughItsMishaps() throws Exception {
    Running demo = processes.casaba("demo", files.toString());
    List<ProcessHandle> children = awaitChildren(demo);

    String output = demo.awaitSuccess();

    String abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assertThat(output)
        .containsPattern(abc + " +1  abc\n")
        .containsPattern(abc + " +1  sub/a b\n")
        .containsPattern(
            "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855 +0  empty\n")
        .containsPattern(" +3  new\\\\\\w+line\n")
        .containsSubsequence(
            "failed its init",
            "4 ready, 0 running",
            "Resumed",
            "init has succeeded",
            "Killed worker-1",
            "Finished by worker-1: 1",
            "Finished by worker-2: 3",
            "ran again: 2");
    assertThat(demo.err()).isEmpty();
    assertThat(children).noneMatch(ProcessHandle::isAlive);
    assertThat(processes.temporaryDirectory()).isEmptyDirectory();
  }

  @Test
  void leavesNothingBehindWhenItIsKilled() throws Exception {
    Running demo = processes.casaba("demo", files.toString());
    List<ProcessHandle> children = awaitChildren(demo);

    demo.kill();

    try {
      // An orphan that nobody has reaped still counts as alive, but no longer has a command.
      eventually(() -> assertThat(children).noneMatch(child -> child.info().command().isPresent()));
      assertThat(processes.temporaryDirectory()).isEmptyDirectory();
    } finally {
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private static List<ProcessHandle> awaitChildren(Running demo) {
    var children = new HashSet<ProcessHandle>();
    eventually(
        () -> {
          demo.descendants().stream().filter(DemoIT::isJava).forEach(children::add);
          assertThat(children).as("the children of %s", demo).hasSize(3);
        });
    return List.copyOf(children);
  }

  private static boolean isJava(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("java");
  }
}

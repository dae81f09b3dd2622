package dev.casaba.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
  private static final String RECORDED = "door: opens\ndoor: requires a key\n";

  private final Snapshot snapshot = new Snapshot();
  private Path file;

  @BeforeEach
  void record(@TempDir Path directory) throws IOException {
    file = Files.writeString(directory.resolve("house.txt"), RECORDED);
  }

  @Test
  void aBreakCannotBeRecorded() {
    snapshot.requires("door", "a code");

    assertThatThrownBy(() -> snapshot.check(file, true))
        .hasMessageContainingAll("breaks", "gone  door: opens", "new   door: requires a code");
    assertThat(file).hasContent(RECORDED);
  }

  @Test
  void anyOtherChangeFailsUntilItIsRecorded() throws IOException {
    snapshot.offers("door", "opens");
    snapshot.requires("gate", "a code");

    assertThatThrownBy(() -> snapshot.check(file, false))
        .hasMessageContainingAll("out of date", "gate: requires a code");
    snapshot.check(file, true);
    snapshot.check(file, false);
    assertThat(file).hasContent("door: opens\ngate: requires a code\n");
  }
}

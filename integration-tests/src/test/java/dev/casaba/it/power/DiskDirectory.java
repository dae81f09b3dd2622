package dev.casaba.it.power;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A directory's synced entries, and the changes since. Syncing a file does not sync its entry. */
final class DiskDirectory implements Disk.Node {
  /** With no node, the name was removed. */
  private record Change(String name, Disk.Node node) {
    void applyTo(Map<String, Disk.Node> entries) {
      entries.compute(name, (same, old) -> node);
    }
  }

  private final Map<String, Disk.Node> synced = new TreeMap<>();
  private final List<Change> unsynced = new ArrayList<>();

  void link(String name, Disk.Node node) {
    unsynced.add(new Change(name, node));
  }

  void unlink(String name) {
    unsynced.add(new Change(name, null));
  }

  /** What a reader sees while the power is on. */
  Map<String, Disk.Node> cached() {
    var entries = new TreeMap<>(synced);
    unsynced.forEach(change -> change.applyTo(entries));
    return entries;
  }

  @Override
  public void sync() {
    unsynced.forEach(change -> change.applyTo(synced));
    unsynced.clear();
  }

  @Override
  public void losePower(Survival survival) {
    unsynced.removeIf(change -> !survival.keeps());
    sync();
    synced.values().forEach(node -> node.losePower(survival));
  }

  @Override
  public void writeTo(Path path) throws IOException {
    Files.createDirectory(path);
    for (var entry : synced.entrySet()) {
      entry.getValue().writeTo(path.resolve(entry.getKey()));
    }
  }
}

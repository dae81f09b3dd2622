package dev.casaba.it.power;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file's synced bytes, and the writes and truncations since. */
final class DiskFile implements Disk.Node {
  private static final int SECTOR = 512;

  private final List<Call> unsynced = new ArrayList<>();

  /** All zeros from {@link #length} on. */
  private byte[] synced = new byte[0];

  private int length;

  void change(Call call) {
    unsynced.add(call);
  }

  @Override
  public void sync() {
    unsynced.forEach(this::apply);
    unsynced.clear();
  }

  @Override
  public void losePower(Survival survival) {
    for (Call call : unsynced) {
      if (survival.keeps()) {
        apply(call);
      } else if (call.kind() == Call.Kind.WRITE && survival.tears()) {
        tear(call, survival);
      }
    }
    unsynced.clear();
  }

  @Override
  public void writeTo(Path path) throws IOException {
    try (var out = Files.newOutputStream(path)) {
      out.write(synced, 0, length);
    }
  }

  /** What a reader sees while the power is on. */
  byte[] cached() {
    var copy = new DiskFile();
    copy.synced = synced.clone();
    copy.length = length;
    unsynced.forEach(copy::apply);
    return Arrays.copyOf(copy.synced, copy.length);
  }

  private void apply(Call call) {
    if (call.kind() == Call.Kind.WRITE) {
      write(call, call.offset(), call.offset() + call.bytes().length);
    } else {
      extendTo(call.offset());
      Arrays.fill(synced, call.offset(), length, (byte) 0);
      length = call.offset();
    }
  }

  /** The file may also have grown with nothing in the new part. */
  private void tear(Call call, Survival survival) {
    int end = call.offset() + call.bytes().length;
    for (int from = call.offset(), to; from < end; from = to) {
      to = Math.min(end, (from / SECTOR + 1) * SECTOR);
      if (survival.keepsSector()) {
        write(call, from, to);
      }
    }
    if (survival.keepsSector()) {
      extendTo(end);
    }
  }

  private void write(Call call, int from, int to) {
    extendTo(to);
    System.arraycopy(call.bytes(), from - call.offset(), synced, from, to - from);
  }

  private void extendTo(int end) {
    if (end > synced.length) {
      synced = Arrays.copyOf(synced, end + end / 2);
    }
    length = Math.max(length, end);
  }
}

package dev.casaba.it.power;

import java.util.SplittableRandom;

/** When the power goes. Each is counted in system calls, so no timing decides where a cut lands. */
enum Moment {
  FIRST_START,
  /** While the server opens what the last cut left. */
  RESTART,
  /** As a record is added to the redo log. */
  REDO,
  /** As large arguments are added to their file. */
  ARGS_FILE,
  /** As SQLite commits. */
  COMMIT,
  /** While the write-ahead log is copied into the database. */
  CHECKPOINT,
  /** While the log is overwritten from its start. */
  AFTER_CHECKPOINT,
  /** After SIGTERM, in the last checkpoint, as the log is deleted, or just after the exit. */
  SHUTDOWN;

  boolean isInStart() {
    return this == FIRST_START || this == RESTART;
  }

  /** The lines of a trigger file, as {@code power-cut.c} describes them. */
  String trigger(SplittableRandom random) {
    return switch (this) {
      case FIRST_START -> oneOf(random, "cmut * 8", "s * 8", "w -wal 60");
      case RESTART -> oneOf(random, "cmuts * 4", "w -wal 4", "s -wal 1");
      case REDO -> oneOf(random, "w .redo 60", "s .redo 60");
      case ARGS_FILE -> oneOf(random, "w .args 30", "s .args 20");
      case COMMIT -> oneOf(random, "w -wal 1000", "s -wal 30");
      case CHECKPOINT -> oneOf(random, "w .db 1000", "s .db 1");
      case AFTER_CHECKPOINT -> "s .db 1\n" + oneOf(random, "w -wal 500", "s -wal 4");
      case SHUTDOWN -> oneOf(random, "w .db 20", "s .db 1", "u * 4");
    };
  }

  /** One of the lines, with a count from 1 to the one that it has. */
  private static String oneOf(SplittableRandom random, String... lines) {
    String line = lines[random.nextInt(lines.length)];
    int count = line.lastIndexOf(' ') + 1;
    return line.substring(0, count) + (1 + random.nextInt(Integer.parseInt(line.substring(count))));
  }
}

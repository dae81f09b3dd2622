package dev.casaba.it.power;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A system call in the trace that {@code power-cut.c} writes.
 *
 * @param path from the disk's root, starting with a slash
 * @param offset where a write begins, or the length that a truncation leaves
 */
@SuppressWarnings("ArrayRecordComponent") // Calls are never compared.
record Call(Kind kind, String path, int offset, byte[] bytes) {
  enum Kind {
    CREATE('c'),
    MKDIR('m'),
    UNLINK('u'),
    WRITE('w'),
    TRUNCATE('t'),
    SYNC('s'),
    /** The process was killed instead of making a call on this path. */
    CUT('x');

    final char letter;

    Kind(char letter) {
      this.letter = letter;
    }

    static Kind of(char letter) {
      return Stream.of(values()).filter(kind -> kind.letter == letter).findAny().orElseThrow();
    }
  }

  static List<Call> readAll(Path trace) throws IOException {
    var calls = new ArrayList<Call>();
    try (var in = new BufferedInputStream(Files.newInputStream(trace))) {
      for (String line = readLine(in); !line.isEmpty(); line = readLine(in)) {
        String[] words = line.split(" ", -1);
        byte[] bytes = in.readNBytes(Integer.parseInt(words[3]));
        calls.add(new Call(Kind.of(line.charAt(0)), words[1], Integer.parseInt(words[2]), bytes));
      }
    }
    return calls;
  }

  private static String readLine(InputStream in) throws IOException {
    var line = new StringBuilder();
    for (int c = in.read(); c >= 0 && c != '\n'; c = in.read()) {
      line.append((char) c);
    }
    return line.toString();
  }
}

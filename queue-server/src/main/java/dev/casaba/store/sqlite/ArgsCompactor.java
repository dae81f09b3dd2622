package dev.casaba.store.sqlite;

import dev.casaba.model.Limits;
import dev.casaba.store.Sql;
import dev.casaba.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Frees the space of arguments whose jobs are gone. It deletes the files that no job needs, and
 * empties those that are mostly dead by appending the rest anew. It acts on a file only if it found
 * that file just so on its last pass: a reader may still be on its way to it, and one that is being
 * pruned will soon be empty anyway.
 */
final class ArgsCompactor {
  private static final Logger log = LoggerFactory.getLogger(ArgsCompactor.class);
  private static final int JOBS_A_COMMIT = 100;
  private static final int BYTES_A_COMMIT = 2 * Limits.MIB;

  private final ArgsFiles files;
  private final SqliteWriter writer;
  private final Reader reader;
  private Map<Long, Long> liveAtLastPass = Map.of();

  /** Reads what is committed. */
  interface Reader {
    <T> T read(Function<Sql, T> reading);
  }

  ArgsCompactor(ArgsFiles files, SqliteWriter writer, Reader reader) {
    this.files = files;
    this.writer = writer;
    this.reader = reader;
  }

  synchronized void pass() {
    long current = writer.currentArgsFile();
    List<Long> complete = files.list().stream().filter(file -> file < current).toList();
    Map<Long, Long> live = complete.isEmpty() ? Map.of() : reader.read(FiledArgs::liveBytes);
    var found = new HashMap<Long, Long>();
    for (long file : complete) {
      Long bytes = live.getOrDefault(file, 0L);
      found.put(file, bytes);
      if (!bytes.equals(liveAtLastPass.get(file))) {
        continue;
      }
      if (bytes == 0 && reader.read(sql -> FiledArgs.someIn(sql, file, 1)).isEmpty()) {
        delete(file);
      } else if (2 * bytes < files.path(file).toFile().length()) {
        empty(file);
      }
    }
    liveAtLastPass = found;
  }

  private void delete(long file) {
    try {
      if (!BackupLock.isHeld(files.directory())) {
        Files.deleteIfExists(files.path(file));
      }
    } catch (IOException e) {
      throw DataDirectory.cannot("delete", files.path(file), e);
    }
  }

  private void empty(long file) {
    for (Map<FiledArgs, byte[]> some = readSome(file); !some.isEmpty(); some = readSome(file)) {
      writer.refile(some);
    }
  }

  /** None if the file is damaged, so that the others are still dealt with. */
  private Map<FiledArgs, byte[]> readSome(long file) {
    var some = new LinkedHashMap<FiledArgs, byte[]>();
    int bytes = 0;
    for (FiledArgs place : reader.read(sql -> FiledArgs.someIn(sql, file, JOBS_A_COMMIT))) {
      try {
        if (bytes < BYTES_A_COMMIT) {
          some.put(place, files.read(place));
          bytes += place.size();
        }
      } catch (StoreException e) {
        log.warn("Cannot compact a file: {}", e.getMessage());
        return Map.of();
      }
    }
    return some;
  }
}

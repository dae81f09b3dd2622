package dev.casaba.it.faults;

import dev.casaba.support.Postgres;
import java.nio.file.Path;
import java.util.List;

/** The stores that last. */
enum Store {
  SQLITE,
  POSTGRES;

  /** The options of {@code casaba serve} for an empty store, given an empty directory. */
  List<String> fresh(Path directory) {
    return this == SQLITE ? List.of("--store", directory.toString()) : List.of(Postgres.newStore());
  }
}

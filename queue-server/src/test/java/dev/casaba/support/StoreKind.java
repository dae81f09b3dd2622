package dev.casaba.support;

import dev.casaba.server.internal.ServerConfig;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;

/** The stores that a test can run on. */
public enum StoreKind {
  MEMORY,
  SQLITE,
  POSTGRES;

  /** All of them, unless narrowed as in {@code -Dcasaba.stores=memory,postgres}. */
  public static Stream<StoreKind> selected() {
    String names = System.getProperty("casaba.stores", "memory,sqlite,postgres");
    return Arrays.stream(names.toUpperCase(Locale.ROOT).split(",")).map(StoreKind::valueOf);
  }

  /** The configuration of a server on an empty store, given an empty directory. */
  public ServerConfig.Builder fresh(Path directory) {
    var config = ServerConfig.builder().listen("127.0.0.1:0");
    return switch (this) {
      case MEMORY -> config.store("memory");
      case SQLITE -> config.store(directory.toString());
      case POSTGRES -> config.store(Postgres.url()).schema(Postgres.freshSchema());
    };
  }
}

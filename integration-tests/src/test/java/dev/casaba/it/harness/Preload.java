package dev.casaba.it.harness;

import dev.casaba.support.Tools;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;

/** Builds libraries for {@code LD_PRELOAD}. */
public final class Preload {
  private Preload() {}

  /** Compiles a C file into a directory, and returns the library. */
  public static Path build(URL source, Path directory)
      throws IOException, InterruptedException, URISyntaxException {
    Path library = directory.resolve("preload.so");
    var gcc = new ProcessBuilder(Tools.require("gcc"), "-shared", "-fPIC", "-Wall", "-Werror");
    Collections.addAll(
        gcc.command(), "-o", library.toString(), Path.of(source.toURI()).toString(), "-ldl");
    try (var processes = new Processes()) {
      processes.start("gcc", gcc).awaitSuccess();
    }
    return library;
  }
}

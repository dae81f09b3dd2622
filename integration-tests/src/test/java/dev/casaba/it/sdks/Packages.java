package dev.casaba.it.sdks;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.MoreCollectors;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Builds the Python and TypeScript packages from copies of their sources, and installs them outside
 * the checkout.
 */
final class Packages {
  static final Path SDKS = Path.of("..", "sdks").toAbsolutePath().normalize();

  private static final Pattern MADE =
      Pattern.compile("node_modules|dist|generated|__pycache__|\\.\\w+_cache");

  private final Path directory;
  private final Map<String, Path> installed = new HashMap<>();

  Packages(Path directory) {
    this.directory = directory;
  }

  /**
   * The interpreters that CASABA_PYTHONS lists, or else the one on the PATH. None if it is too old
   * or cannot make an environment.
   */
  static List<String> pythons() {
    String listed = System.getenv("CASABA_PYTHONS");
    return listed != null
        ? List.of(listed.split(File.pathSeparator))
        : works("python3", "-c", "import ensurepip, sys; assert sys.version_info >= (3, 10)")
            ? List.of("python3")
            : List.of();
  }

  static boolean hasNode() {
    return works("node", "-e", "process.exit(+(parseInt(process.versions.node) < 20))")
        && works("npm", "--version");
  }

  private static boolean works(String... command) {
    try {
      return new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * The {@code bin} of an environment that has the wheel. Django is the last that takes the oldest
   * PostgreSQL. The oldest Python gets the oldest dependencies too.
   */
  synchronized Path python(String interpreter) throws IOException, InterruptedException {
    if (!installed.containsKey(interpreter)) {
      Path home = Files.createTempDirectory(directory, "python");
      run(home, Map.of(), interpreter, "-m", "venv", "env");
      String pip = home.resolve("env/bin/pip").toString();
      run(
          home,
          Map.of(),
          pip,
          "wheel",
          "--no-deps",
          "-w",
          "wheels",
          SDKS.resolve("python").toString());
      run(
          home,
          Map.of(),
          pip,
          "install",
          "--no-compile",
          only(home.resolve("wheels"), ".whl"),
          "pytest",
          "pydantic",
          "psycopg[binary]",
          "openapi-spec-validator; python_version >= '3.11'",
          "django == 6.0.*; python_version >= '3.12'",
          "protobuf == 3.20.3; python_version < '3.11'",
          "grpclib == 0.4.7; python_version < '3.11'");
      installed.put(interpreter, home.resolve("env/bin"));
    }
    return installed.get(interpreter);
  }

  /** A copy of the package's directory, built. */
  synchronized Path typeScriptSource() throws IOException, InterruptedException {
    if (!installed.containsKey("source")) {
      Path protos = Path.of("proto", "src", "main", "proto");
      copy(SDKS.resolveSibling(protos), directory.resolve("clone").resolve(protos));
      Path source = copy(SDKS.resolve("typescript"), directory.resolve("clone/sdks/typescript"));
      run(source, Map.of(), "npm", "install", "--no-audit", "--no-fund");
      run(source, Map.of(), "npm", "pack");
      installed.put("source", source);
    }
    return installed.get("source");
  }

  /** An application that has installed the packed file. */
  synchronized Path nodeApplication() throws IOException, InterruptedException {
    if (!installed.containsKey("application")) {
      Path application = Files.createDirectory(directory.resolve("application"));
      Files.writeString(application.resolve("package.json"), "{}");
      run(
          application,
          Map.of(),
          "npm",
          "install",
          "--no-audit",
          "--no-fund",
          only(typeScriptSource(), ".tgz"),
          "zod");
      installed.put("application", application);
    }
    return installed.get("application");
  }

  @CanIgnoreReturnValue
  static String run(Path in, Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile(Path.of("target"), "sdks", ".log").toAbsolutePath();
    var builder =
        new ProcessBuilder(command)
            .directory(in.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(variable -> variable.startsWith("CASABA_"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      boolean hasEnded = process.waitFor(10, TimeUnit.MINUTES);
      assertThat(hasEnded && process.exitValue() == 0)
          .as("%s succeeds, but said:%n%s", List.of(command), Files.readString(log))
          .isTrue();
      return Files.readString(log).strip();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  static Path copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry :
          entries
              .filter(
                  each ->
                      !MADE.matcher(each.getFileName().toString()).matches()
                          && !each.toString().endsWith(".tgz"))
              .toList()) {
        if (Files.isDirectory(entry)) {
          copy(entry, to.resolve(entry.getFileName()));
        } else {
          Files.copy(entry, to.resolve(entry.getFileName()));
        }
      }
    }
    return to;
  }

  private static String only(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(Path::toString)
          .filter(name -> name.endsWith(ending))
          .collect(MoreCollectors.onlyElement());
    }
  }
}

package dev.casaba.it.harness;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Starts processes from the runnable jar, and kills what is left of them when it is closed. Their
 * output and temporary files are under {@code target/processes}.
 */
public final class Processes implements AutoCloseable {
  private static final String JAR = System.getProperty("casaba.jar");

  private final List<Running> started = new CopyOnWriteArrayList<>();
  private final Map<String, String> environment;
  private final List<String> javaOptions;
  private final Path directory;

  /** The options go to every JVM, and override the usual ones. */
  public Processes(String... javaOptions) {
    this(Map.of(), javaOptions);
  }

  /** The variables go to every JVM too. */
  public Processes(Map<String, String> environment, String... javaOptions) {
    this.environment = environment;
    this.javaOptions = List.of(javaOptions);
    try {
      Path all = Files.createDirectories(Path.of("target", "processes").toAbsolutePath());
      directory = Files.createTempDirectory(all, "run-");
      Files.createDirectory(temporaryDirectory());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /** The JVMs' {@code java.io.tmpdir}. */
  public Path temporaryDirectory() {
    return directory.resolve("tmp");
  }

  /** Starts the {@code casaba} command. */
  public Running casaba(String... args) throws IOException {
    return java(args[0], List.of("-jar", JAR), args);
  }

  /** Starts a class of these tests, with nothing but the runnable jar beside it. */
  public Running main(Class<?> main, String... args) throws IOException {
    String classPath = System.getProperty("casaba.testClasses") + File.pathSeparator + JAR;
    return java(main.getSimpleName(), List.of("-cp", classPath, main.getName()), args);
  }

  /** Starts a server on a free port, and waits for it. */
  public Server serve(String... options) throws IOException {
    return serveOn("127.0.0.1:0", options);
  }

  public Server serveOn(String address, String... options) throws IOException {
    Stream<String> serve = Stream.of("serve", "--listen", address, "--web", "off");
    return Server.await(casaba(Stream.concat(serve, Stream.of(options)).toArray(String[]::new)));
  }

  /** Starts any program. */
  public synchronized Running start(String name, ProcessBuilder builder) throws IOException {
    builder.environment().keySet().removeIf(variable -> variable.startsWith("CASABA_"));
    String file = started.size() + "-" + name;
    var running =
        new Running(builder, directory.resolve(file + ".out"), directory.resolve(file + ".err"));
    started.add(running);
    return running;
  }

  @Override
  public void close() {
    for (Running running : started) {
      List<ProcessHandle> descendants = running.descendants();
      running.kill();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
  }

  /** Starts a JVM with the arguments that say what it runs, and then those of that program. */
  public Running java(String name, List<String> what, String... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // These JVMs are short-lived, so they are tuned to start quickly.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m"));
    command.add("-Djava.io.tmpdir=" + temporaryDirectory());
    command.addAll(javaOptions);
    command.addAll(what);
    command.addAll(List.of(args));
    var builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    return start(name, builder);
  }
}

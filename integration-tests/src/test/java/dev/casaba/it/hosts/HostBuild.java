package dev.casaba.it.hosts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Runs Maven on applications that use Casaba. The built artifacts lie in the local repository
 * meanwhile, under a version of their own, so that nothing that was installed is touched.
 */
final class HostBuild implements AutoCloseable {
  static final List<String> MODULES = List.of("proto", "client-sdk", "worker-sdk", "queue-server");
  private static final List<String> STARTERS =
      List.of("spring-boot-starter", "spring-boot-starter-server");

  private static final String BUILT = System.getProperty("casaba.version");
  private static final Path REPOSITORY = Path.of(System.getProperty("maven.repository"));

  private final String version = "0-hosts-" + ProcessHandle.current().pid();
  private final Path directory;
  private final List<Path> installed = new ArrayList<>();

  HostBuild(Path directory) throws IOException {
    this.directory = directory;
    installPom("parent", Path.of("..", "pom.xml"));
    for (String module : Stream.concat(MODULES.stream(), STARTERS.stream()).toList()) {
      installPom(module, Path.of("..", module, "pom.xml"));
      Files.copy(jarOf(module), place(module, "jar"));
    }
  }

  static Path jarOf(String module) {
    return Path.of("..", module, "target", "casaba-" + module + "-" + BUILT + ".jar");
  }

  void resolve(List<Host> hosts) throws IOException, InterruptedException {
    for (Host host : hosts) {
      Files.writeString(
          Files.createDirectory(directory.resolve(host.name())).resolve("pom.xml"),
          host.pom(version));
    }
    Files.writeString(
        directory.resolve("pom.xml"),
        """
        <project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>all</artifactId>
        <version>1</version><packaging>pom</packaging><modules>%s</modules></project>
        """
            .formatted(
                hosts.stream()
                    .map(host -> "<module>" + host.name() + "</module>")
                    .collect(joining())));
    maven(
        directory,
        "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
        "-Dmdep.outputFile=classpath");
  }

  /** The project gets the artifacts' version as {@code casaba.version}. */
  void maven(Path project, String... arguments) throws IOException, InterruptedException {
    var command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "-B",
                "-q",
                "-Dmaven.repo.local=" + REPOSITORY,
                "-Dcasaba.version=" + version));
    command.addAll(List.of(arguments));
    var maven = new ProcessBuilder(command).directory(project.toFile()).redirectErrorStream(true);
    maven.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
    Process process = maven.start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  List<String> classPathOf(Host host) throws IOException {
    return List.of(
        Files.readString(directory.resolve(host.name()).resolve("classpath"))
            .strip()
            .split(File.pathSeparator));
  }

  /** The first version in each pom is the project's own. */
  private void installPom(String module, Path pom) throws IOException {
    Files.writeString(
        place(module, "pom"),
        Files.readString(pom).replaceFirst("<version>[^<]*", "<version>" + version));
  }

  private Path place(String module, String type) throws IOException {
    Path folder = REPOSITORY.resolve("dev/casaba/casaba-" + module).resolve(version);
    installed.add(Files.createDirectories(folder));
    return folder.resolve("casaba-" + module + "-" + version + "." + type);
  }

  @Override
  public void close() throws IOException {
    for (Path folder : Set.copyOf(installed)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}

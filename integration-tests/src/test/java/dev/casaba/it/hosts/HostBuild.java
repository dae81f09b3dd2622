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

/**
 * Has Maven resolve the hosts' dependencies. The built artifacts lie in the local repository
 * meanwhile, under a version of their own, so that nothing that was installed is touched.
 */
final class HostBuild implements AutoCloseable {
  static final List<String> MODULES = List.of("proto", "client-sdk", "worker-sdk", "queue-server");

  private static final String BUILT = System.getProperty("casaba.version");
  private static final Path REPOSITORY = Path.of(System.getProperty("maven.repository"));

  private final String version = "0-hosts-" + ProcessHandle.current().pid();
  private final Path directory;
  private final List<Path> installed = new ArrayList<>();

  HostBuild(Path directory) {
    this.directory = directory;
  }

  static Path jarOf(String module) {
    return Path.of("..", module, "target", "casaba-" + module + "-" + BUILT + ".jar");
  }

  void resolve(List<Host> hosts) throws IOException, InterruptedException {
    installPom("parent", Path.of("..", "pom.xml"));
    for (String module : MODULES) {
      installPom(module, Path.of("..", module, "pom.xml"));
      Files.copy(jarOf(module), place(module, "jar"));
    }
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
    var maven =
        new ProcessBuilder(
            Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
            "-B",
            "-q",
            "-Dmaven.repo.local=" + REPOSITORY,
            "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
            "-Dmdep.outputFile=classpath");
    Process process = maven.directory(directory.toFile()).redirectErrorStream(true).start();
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

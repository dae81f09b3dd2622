package dev.casaba.server.internal;

import dev.casaba.server.StartException;
import java.util.List;

/** The optional dependencies that the web port needs. */
final class WebLibraries {
  private record Library(String artifact, String someClass) {
    boolean isMissing() {
      try {
        Class.forName(someClass, false, WebLibraries.class.getClassLoader());
        return false;
      } catch (ClassNotFoundException | LinkageError e) {
        return true;
      }
    }
  }

  private static final List<Library> ALL =
      List.of(
          new Library("gg.jte:jte-runtime", "gg.jte.TemplateEngine"),
          new Library(
              "io.micrometer:micrometer-registry-prometheus",
              "io.micrometer.prometheusmetrics.PrometheusMeterRegistry"));

  private WebLibraries() {}

  static void require() {
    List<String> missing = ALL.stream().filter(Library::isMissing).map(Library::artifact).toList();
    if (!missing.isEmpty()) {
      throw new StartException(
          "cannot serve the web port: add "
              + String.join(" and ", missing)
              + " to your dependencies (casaba-queue-server's pom has the versions), or leave the web port off",
          null);
    }
  }
}

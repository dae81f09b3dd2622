package dev.casaba.it.hosts;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/**
 * The pom of an application that uses Casaba.
 *
 * @param parent as {@code group:artifact:version}, like the other coordinates; empty for none
 * @param first the dependencies that it lists before Casaba's
 * @param managed the versions that it pins; those that end in {@code -bom} are imported
 */
record Host(String name, String parent, List<String> first, List<String> managed) {
  /** What the web port, the JUnit extension and tracing need. */
  private static final List<String> OPTIONAL =
      List.of(
          "gg.jte:jte-runtime:3.2.5",
          "io.micrometer:micrometer-registry-prometheus:1.18.0",
          "io.opentelemetry:opentelemetry-api:1.68.0",
          "org.junit.jupiter:junit-jupiter-api:5.14.5");

  static Host springBoot(String version) {
    return new Host(
        "spring-boot-" + version,
        "org.springframework.boot:spring-boot-starter-parent:" + version,
        List.of("org.springframework.boot:spring-boot-starter-json:"),
        List.of());
  }

  static Host pinning(String name, String... managed) {
    return new Host(name, "", List.of(), List.of(managed));
  }

  String pom(String casabaVersion) {
    // Spring Boot has its own versions of all but the first.
    Stream<String> optional =
        OPTIONAL.stream()
            .map(
                each ->
                    parent.isEmpty() || each.startsWith("gg.jte")
                        ? each
                        : each.replaceFirst("[^:]*$", ""));
    String dependencies =
        Stream.of(
                first.stream(),
                Stream.of("dev.casaba:casaba-queue-server:" + casabaVersion),
                optional)
            .flatMap(each -> each)
            .map(each -> element("dependency", each, ""))
            .collect(joining());
    String management =
        managed.stream()
            .map(
                each ->
                    element(
                        "dependency",
                        each,
                        each.contains("-bom:") ? "<type>pom</type><scope>import</scope>" : ""))
            .collect(joining());
    return """
        <project><modelVersion>4.0.0</modelVersion>%s
        <groupId>example</groupId><artifactId>%s</artifactId><version>1</version>
        <dependencyManagement><dependencies>%s</dependencies></dependencyManagement>
        <dependencies>%s</dependencies></project>
        """
        .formatted(
            parent.isEmpty() ? "" : element("parent", parent, "<relativePath/>"),
            name,
            management,
            dependencies);
  }

  private static String element(String tag, String coordinates, String more) {
    String[] parts = coordinates.split(":", -1);
    return "<%1$s><groupId>%2$s</groupId><artifactId>%3$s</artifactId>%4$s%5$s</%1$s>"
        .formatted(
            tag,
            parts[0],
            parts[1],
            parts[2].isEmpty() ? "" : "<version>" + parts[2] + "</version>",
            more);
  }

  @Override
  public String toString() {
    return name;
  }
}

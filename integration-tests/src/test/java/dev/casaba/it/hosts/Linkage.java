package dev.casaba.it.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every field and method of a library that Casaba's jars use, also on paths that no test takes. */
final class Linkage {
  /** The command has its own jar, and a stub is loaded only by an application that names it. */
  private static final Pattern NOT_FOR_HOSTS =
      Pattern.compile("/dev/casaba/(cli|shaded)/|BlockingV2Stub|/META-INF/");

  private record Use(String owner, String name, List<String> parameters, String type) {}

  private final Set<Use> uses = new HashSet<>();

  Linkage(List<Path> jars) throws IOException {
    for (Path jar : jars) {
      try (var file = new JarFile(jar.toFile())) {
        new ClassFileImporter()
                .withImportOption(location -> !NOT_FOR_HOSTS.matcher(location.toString()).find())
                .importJar(file)
                .stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .map(JavaAccess::getTarget)
                .filter(
                    target ->
                        !target
                            .getOwner()
                            .getName()
                            .matches(
                                "(javax?|jdk|dev\\.casaba(?!\\.v1))\\..*|\\[.*|.*BlockingV2Stub"))
                .forEach(target -> uses.add(useOf(target)));
      }
    }
    assertThat(uses).anyMatch(use -> use.owner().startsWith("org.sqlite"));
  }

  private static Use useOf(AccessTarget target) {
    return target instanceof AccessTarget.CodeUnitAccessTarget call
        ? new Use(
            target.getOwner().getName(),
            target.getName(),
            call.getRawParameterTypes().stream().map(JavaClass::getName).toList(),
            call.getRawReturnType().getName())
        : new Use(target.getOwner().getName(), target.getName(), null, null);
  }

  List<String> missingFrom(List<String> classPath) throws IOException {
    var urls = new ArrayList<URL>();
    for (String jar : classPath) {
      urls.add(Path.of(jar).toUri().toURL());
    }
    try (var loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      return uses.stream().filter(use -> !exists(use, loader)).map(Use::toString).sorted().toList();
    }
  }

  private static boolean exists(Use use, ClassLoader loader) {
    try {
      Class<?> owner = Class.forName(use.owner(), false, loader);
      return use.name().equals("<init>")
          ? Stream.of(owner.getDeclaredConstructors()).anyMatch(each -> takes(each, use))
          : declaresOrInherits(owner, use) || declaresOrInherits(Object.class, use);
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      return false;
    }
  }

  private static boolean declaresOrInherits(Class<?> type, Use use) {
    boolean declares =
        use.parameters() == null
            ? Stream.of(type.getDeclaredFields())
                .anyMatch(field -> field.getName().equals(use.name()))
            : Stream.of(type.getDeclaredMethods())
                .anyMatch(
                    method ->
                        method.getName().equals(use.name())
                            && takes(method, use)
                            && method.getReturnType().getName().equals(use.type()));
    return declares
        || Stream.concat(
                Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
            .anyMatch(above -> declaresOrInherits(above, use));
  }

  private static boolean takes(Executable code, Use use) {
    return Stream.of(code.getParameterTypes())
        .map(Class::getName)
        .toList()
        .equals(use.parameters());
  }
}

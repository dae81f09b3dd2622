package dev.casaba.cli.admin;

import dev.casaba.cli.common.CommandFailure;
import dev.casaba.model.Text;
import dev.casaba.v1.QueueSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Queue settings together with the field mask that names them. */
final class MaskedSettings {
  private final QueueSettings.Builder settings = QueueSettings.newBuilder();
  private final List<String> paths = new ArrayList<>();

  /** Sets a field, if its option was given. */
  <T> void set(String path, @Nullable T value, BiConsumer<QueueSettings.Builder, T> setter) {
    if (value != null) {
      reset(path);
      setter.accept(settings, value);
    }
  }

  /** Names a field without a value, which takes it back to its default. */
  void reset(String path) {
    if (paths.contains(path)) {
      throw CommandFailure.usage("the options set or reset " + Text.quote(path) + " twice");
    }
    paths.add(path);
  }

  QueueSettings settings() {
    return settings.build();
  }

  String[] paths() {
    return paths.toArray(String[]::new);
  }
}

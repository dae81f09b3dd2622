package dev.casaba.engine.check;

import com.google.errorprone.annotations.FormatMethod;
import dev.casaba.engine.batch.Batch;
import dev.casaba.engine.batch.Command;
import dev.casaba.engine.batch.Done;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A broken rule of the store.
 *
 * @param repair looks again under its locks, so it does no harm if the problem has gone
 */
public record Problem(String text, Command<Done> repair) {
  @FormatMethod
  static Problem of(Consumer<Batch> repair, String format, Object... values) {
    return new Problem(String.format(Locale.ROOT, format, values), Command.of(repair));
  }
}

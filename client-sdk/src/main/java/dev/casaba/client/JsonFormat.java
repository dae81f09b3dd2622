package dev.casaba.client;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads JSON with a library other than Jackson 2: see {@link Casaba.Builder#json}. Must
 * be safe to share among threads.
 */
public interface JsonFormat {
  /** Writes a value that was declared with the type, or throws {@link CodecException}. */
  String write(Object value, Type type);

  /** Reads a value of the type, or throws {@link CodecException}. */
  @Nullable Object read(String json, Type type);
}

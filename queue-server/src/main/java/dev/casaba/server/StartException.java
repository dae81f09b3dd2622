package dev.casaba.server;

import org.jspecify.annotations.Nullable;

/**
 * A server could not start, or a store could not be set up. The message names the cause, for an
 * operator, and holds no password.
 */
public final class StartException extends RuntimeException {
  /** A failure with this message, and the one behind it if there is any. */
  public StartException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

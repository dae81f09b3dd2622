package dev.casaba.client;

import static java.util.Objects.requireNonNull;

import dev.casaba.v1.ErrorReason;
import org.jspecify.annotations.Nullable;

/** A call failed. The subclass says what to do about it, and the message names the cause. */
public class CasabaException extends RuntimeException {
  private final ErrorReason reason;

  /** Keeps the server's reason and the underlying failure, if any. */
  public CasabaException(ErrorReason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** The server's exact reason, or {@code ERROR_REASON_UNSPECIFIED} if no server gave one. */
  public ErrorReason reason() {
    return reason;
  }

  /** Never null. */
  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}

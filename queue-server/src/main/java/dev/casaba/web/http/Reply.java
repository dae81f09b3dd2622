package dev.casaba.web.http;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What is sent for a request: a whole response, or its head and then a stream of text.
 *
 * @param sent runs once the response has left, or never will
 */
public record Reply(Response response, @Nullable Parts parts, Runnable sent) {
  /** The rest of a body. A part is asked for only when the last has left. */
  public interface Parts {
    /** Empty at the end. */
    CompletableFuture<Optional<String>> next();
  }

  public static Reply of(Response response) {
    return new Reply(response, null, () -> {});
  }
}

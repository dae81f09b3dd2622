package dev.casaba.web.http;

import java.util.concurrent.CompletableFuture;

/**
 * The part of the web port that programs call. Its methods are called on the network's thread, and
 * must not block.
 */
public interface Api {
  /** Whether the path, without the dashboard's root, is one of its own. */
  boolean takes(String path);

  /** The most bytes of body that are worth reading for a request with this head. */
  int bodyLimit(RawRequest head);

  /**
   * The future never fails. Cancelling it says that the caller has gone.
   *
   * @param bodyUsed to be run once the body is no longer held, if a long wait follows
   */
  CompletableFuture<Reply> answer(RawRequest request, Runnable bodyUsed);
}

package dev.casaba.web;

import dev.casaba.model.Limits;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * The connections on which the server waits for a client. One that takes too long is closed, and so
 * is the oldest past a limit. For the network's thread.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail.
final class SlowClients {
  /** For a client to send a whole request, or to read an answer. */
  private static final int PATIENCE_SECONDS = 30;

  private static final long LIMIT = Math.min(4_000, Runtime.getRuntime().maxMemory() / Limits.MIB);

  private final Map<Channel, Future<?>> deadlines = new LinkedHashMap<>();

  void add(Channel channel) {
    remove(channel);
    if (!channel.isActive()) {
      return;
    }
    if (deadlines.size() >= LIMIT) {
      Channel oldest = deadlines.keySet().iterator().next();
      remove(oldest);
      oldest.close();
    }
    Runnable close = channel::close;
    deadlines.put(channel, channel.eventLoop().schedule(close, PATIENCE_SECONDS, TimeUnit.SECONDS));
  }

  void remove(Channel channel) {
    Future<?> deadline = deadlines.remove(channel);
    if (deadline != null) {
      deadline.cancel(false);
    }
  }
}

package dev.casaba.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.casaba.model.Limits;
import dev.casaba.web.http.RawRequest;
import dev.casaba.web.http.Response;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.ChannelInputShutdownEvent;
import io.grpc.netty.shaded.io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpContent;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpObject;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpResponseStatus;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpUtil;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpVersion;
import io.grpc.netty.shaded.io.netty.handler.codec.http.LastHttpContent;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's connection: gathers each request whole, and sends the answers in order. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
  static final int BODY_BYTES = 64 * Limits.KIB;

  private static final Logger log = LoggerFactory.getLogger(HttpConnection.class);

  /** For a client to send a whole request, or to read an answer. */
  private static final int PATIENCE_SECONDS = 30;

  /** The connections on which the server waits for a client. Past a limit, the oldest is closed. */
  static final class Waiting {
    private static final long LIMIT =
        Math.min(4_000, Runtime.getRuntime().maxMemory() / Limits.MIB);

    private final Map<Channel, Future<?>> deadlines = new LinkedHashMap<>();

    private void add(Channel channel) {
      remove(channel);
      if (deadlines.size() >= LIMIT) {
        Channel oldest = deadlines.keySet().iterator().next();
        remove(oldest);
        oldest.close();
      }
      Runnable close = channel::close;
      deadlines.put(
          channel, channel.eventLoop().schedule(close, PATIENCE_SECONDS, TimeUnit.SECONDS));
    }

    private void remove(Channel channel) {
      Future<?> deadline = deadlines.remove(channel);
      if (deadline != null) {
        deadline.cancel(false);
      }
    }
  }

  private final Function<RawRequest, CompletableFuture<Response>> answers;
  private final Waiting waiting;

  /** Nothing more is read while it holds any, so it is bounded by what one read brings. */
  private final Queue<Supplier<CompletableFuture<Response>>> unanswered = new ArrayDeque<>();

  private @Nullable HttpRequest head;
  private ByteString body = ByteString.EMPTY;
  private boolean noMoreComes;

  HttpConnection(Function<RawRequest, CompletableFuture<Response>> answers, Waiting waiting) {
    this.answers = answers;
    this.waiting = waiting;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    waiting.add(context.channel());
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    waiting.remove(context.channel());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (noMoreComes) {
      return;
    }
    if (part.decoderResult().isFailure()) {
      noMoreComes = true;
      enqueue(
          context,
          () ->
              completedFuture(
                  Response.text(400, "the request is not valid HTTP, or its head is too large")));
      return;
    }
    if (part instanceof HttpRequest request) {
      head = request;
      body = ByteString.EMPTY;
    }
    if (part instanceof HttpContent content && body.size() <= BODY_BYTES) {
      body = body.concat(ByteString.copyFrom(content.content().nioBuffer()));
    }
    if (part instanceof LastHttpContent) {
      RawRequest request = whole(requireNonNull(head));
      enqueue(context, () -> answers.apply(request));
    }
  }

  private RawRequest whole(HttpRequest request) {
    // A proxy may send the scheme and the host too.
    String[] target = request.uri().replaceFirst("^https?://[^/?]*", "").split("\\?", 2);
    return new RawRequest(
        request.method().name(),
        target[0],
        target.length > 1 ? target[1] : "",
        request.headers()::get,
        body.size() > BODY_BYTES ? null : body);
  }

  private void enqueue(ChannelHandlerContext context, Supplier<CompletableFuture<Response>> work) {
    unanswered.add(work);
    if (unanswered.size() == 1) {
      context.channel().config().setAutoRead(false);
      answerNext(context);
    }
  }

  private void answerNext(ChannelHandlerContext context) {
    waiting.remove(context.channel());
    unanswered
        .element()
        .get()
        .whenCompleteAsync(
            (response, failure) -> {
              if (failure == null) {
                send(context, response);
              } else {
                log.error("A web request failed", failure);
                context.close();
              }
            },
            context.executor());
  }

  private void send(ChannelHandlerContext context, Response response) {
    var message =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(response.status()),
            Unpooled.wrappedBuffer(response.body().getBytes(UTF_8)));
    response.allHeaders().forEach(message.headers()::set);
    HttpUtil.setContentLength(message, message.content().readableBytes());
    waiting.add(context.channel());
    context.writeAndFlush(message).addListener(sent -> onSent(context, sent.isSuccess()));
  }

  private void onSent(ChannelHandlerContext context, boolean isWhole) {
    unanswered.remove();
    if (!isWhole || (noMoreComes && unanswered.isEmpty())) {
      context.close();
    } else if (unanswered.isEmpty()) {
      waiting.add(context.channel());
      context.channel().config().setAutoRead(true);
    } else {
      answerNext(context);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      noMoreComes = true;
      if (unanswered.isEmpty()) {
        context.close();
      }
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    log.debug("A web connection failed", cause);
    context.close();
  }
}

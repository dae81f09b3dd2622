package dev.casaba.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Any;
import com.google.protobuf.Empty;
import com.google.rpc.ErrorInfo;
import dev.casaba.v1.AsyncCall;
import dev.casaba.v1.AsyncStreamRequest;
import dev.casaba.v1.AsyncStreamResponse;
import dev.casaba.v1.JobServiceGrpc;
import io.grpc.HandlerRegistry;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerMethodDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** A gRPC server on loopback that misbehaves to order, as the real one cannot be made to. */
final class ScriptedServer implements AutoCloseable {
  final List<Object> requests = new CopyOnWriteArrayList<>();
  final List<Metadata> headers = new CopyOnWriteArrayList<>();

  private final Map<String, ServerMethodDefinition<?, ?>> methods = new ConcurrentHashMap<>();
  private final Server server;
  private final int port;

  ScriptedServer() throws IOException {
    this(0, InsecureServerCredentials.create(), server -> {});
  }

  ScriptedServer(int port, ServerCredentials credentials, Consumer<ScriptedServer> script)
      throws IOException {
    script.accept(this);
    var registry =
        new HandlerRegistry() {
          @Override
          public ServerMethodDefinition<?, ?> lookupMethod(String name, String authority) {
            return methods.get(name);
          }
        };
    server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port), credentials)
            .fallbackHandlerRegistry(registry)
            .build()
            .start();
    this.port = server.getPort();
  }

  <Q, R> void on(MethodDescriptor<Q, R> method, BiConsumer<Q, StreamObserver<R>> script) {
    ServerCallHandler<Q, R> handler =
        ServerCalls.asyncServerStreamingCall(
            (request, out) -> {
              requests.add(request);
              script.accept(request, out);
            });
    methods.put(
        method.getFullMethodName(),
        ServerMethodDefinition.create(
            method,
            (call, sent) -> {
              headers.add(sent);
              return handler.startCall(call, sent);
            }));
  }

  /** Opens each stream of enqueues, and gives the script its calls. */
  void onAsyncStream(BiConsumer<AsyncCall, StreamObserver<AsyncStreamResponse>> script) {
    var method = JobServiceGrpc.getAsyncStreamMethod();
    ServerCallHandler<AsyncStreamRequest, AsyncStreamResponse> handler =
        ServerCalls.asyncBidiStreamingCall(
            out -> {
              out.onNext(AsyncStreamResponse.getDefaultInstance());
              return new StreamObserver<AsyncStreamRequest>() {
                @Override
                public void onNext(AsyncStreamRequest message) {
                  message.getCallsList().forEach(call -> script.accept(call, out));
                }

                @Override
                public void onError(Throwable cause) {}

                @Override
                public void onCompleted() {
                  out.onCompleted();
                }
              };
            });
    methods.put(method.getFullMethodName(), ServerMethodDefinition.create(method, handler));
  }

  /** Fails with each failure in turn, and answers from then on. */
  <Q, R> void answer(MethodDescriptor<Q, R> method, Function<Q, R> answer, Throwable... failures) {
    var calls = new AtomicInteger();
    on(
        method,
        (request, out) -> {
          int call = calls.getAndIncrement();
          if (call < failures.length) {
            out.onError(failures[call]);
          } else {
            out.onNext(answer.apply(request));
            out.onCompleted();
          }
        });
  }

  /** Keeps its connections, and never again answers the client's probe. */
  void freeze() {
    var empty = ProtoUtils.marshaller(Empty.getDefaultInstance());
    on(
        MethodDescriptor.newBuilder(empty, empty)
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("grpc.health.v1.Health/Check")
            .build(),
        (request, out) -> {});
  }

  static RuntimeException refusal(Status.Code code, String reason) {
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(code.value())
            .setMessage("refused: " + reason)
            .addDetails(
                Any.pack(ErrorInfo.newBuilder().setDomain("casaba.dev").setReason(reason).build()))
            .build());
  }

  int port() {
    return port;
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    try {
      assertThat(server.shutdownNow().awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

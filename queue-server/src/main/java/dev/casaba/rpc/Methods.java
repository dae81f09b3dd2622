package dev.casaba.rpc;

import dev.casaba.model.Caller;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Binds the unary methods of a service. */
record Methods(ServerServiceDefinition.Builder service) {
  <Q, R> void add(MethodDescriptor<Q, R> method, BiFunction<Caller, Q, CompletableFuture<R>> work) {
    add(method, work, Function.identity());
  }

  /** Has a method start {@code work}, and answer with its translation: see {@link Calls#answer}. */
  <Q, T, R> void add(
      MethodDescriptor<Q, R> method,
      BiFunction<Caller, Q, CompletableFuture<T>> work,
      Function<T, R> translation) {
    service.addMethod(
        method,
        ServerCalls.asyncUnaryCall(
            (request, response) ->
                Calls.answer(response, caller -> work.apply(caller, request), translation)));
  }
}

package dev.casaba.client.internal;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import dev.casaba.client.AccessDeniedException;
import dev.casaba.client.CasabaException;
import dev.casaba.client.ConflictException;
import dev.casaba.client.InvalidRequestException;
import dev.casaba.client.NotFoundException;
import dev.casaba.client.OverloadedException;
import dev.casaba.client.UnavailableException;
import dev.casaba.v1.CallError;
import dev.casaba.v1.ErrorReason;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.util.List;
import javax.net.ssl.SSLException;

/** Turns gRPC's failures into the SDK's typed ones. */
public final class Errors {
  /** "HTTP/" as Netty reports the bytes that it got in place of HTTP/2. */
  private static final String HTTP_1_GREETING = "5 bytes: 485454502f";

  private Errors() {}

  /** Translates the failure of a call to the given address or addresses. */
  public static CasabaException translate(Throwable failure, String server) {
    if (failure instanceof CasabaException typed) {
      return typed;
    }
    Status status = Status.fromThrowable(failure);
    ErrorReason reason = reason(failure);
    if (detail(status).contains(HTTP_1_GREETING)) {
      return new UnavailableException(
          reason,
          server
              + " is a web server, and may be the dashboard's port; give the gRPC port, which is 7450 by default",
          failure);
    }
    String message = requireNonNullElse(status.getDescription(), status.getCode().name());
    return switch (status.getCode()) {
      case INVALID_ARGUMENT, OUT_OF_RANGE -> new InvalidRequestException(reason, message, failure);
      case NOT_FOUND -> new NotFoundException(reason, message, failure);
      case ALREADY_EXISTS, FAILED_PRECONDITION, ABORTED ->
          new ConflictException(reason, message, failure);
      case RESOURCE_EXHAUSTED -> new OverloadedException(reason, message, failure);
      case UNAUTHENTICATED, PERMISSION_DENIED ->
          new AccessDeniedException(reason, message, failure);
      case UNAVAILABLE ->
          new UnavailableException(
              reason,
              reason == ErrorReason.ERROR_REASON_UNSPECIFIED
                  ? unreachable(status, server)
                  : message,
              failure);
      case DEADLINE_EXCEEDED ->
          new UnavailableException(
              reason,
              "no answer from "
                  + server
                  + " within the deadline; the call may still have taken effect",
              failure);
      case UNIMPLEMENTED ->
          new CasabaException(
              reason,
              server
                  + " does not know this call ("
                  + firstLine(message)
                  + "); check that it is the gRPC port of a recent Casaba server",
              failure);
      default ->
          new CasabaException(
              reason, "the call to " + server + " failed: " + detail(status), failure);
    };
  }

  /** The server's reason, or unspecified if it gave none that this client knows. */
  public static ErrorReason reason(Throwable failure) {
    try {
      com.google.rpc.Status status = StatusProto.fromThrowable(failure);
      for (Any detail : status == null ? List.<Any>of() : status.getDetailsList()) {
        if (detail.is(ErrorInfo.class)) {
          return ErrorReason.valueOf("ERROR_REASON_" + detail.unpack(ErrorInfo.class).getReason());
        }
      }
      return ErrorReason.ERROR_REASON_UNSPECIFIED;
    } catch (InvalidProtocolBufferException | IllegalArgumentException unknownReason) {
      return ErrorReason.ERROR_REASON_UNSPECIFIED;
    }
  }

  /** The failure that the call would have had, if it had not shared a stream. */
  public static Throwable toFailure(CallError error) {
    String reason = error.getReason().name().replaceFirst("^ERROR_REASON_", "");
    return StatusProto.toStatusRuntimeException(
        com.google.rpc.Status.newBuilder()
            .setCode(
                error.getCode() == 0
                    ? Status.Code.UNKNOWN.value()
                    : Status.fromCodeValue(error.getCode()).getCode().value())
            .setMessage(error.getMessage())
            .addDetails(
                Any.pack(ErrorInfo.newBuilder().setDomain("casaba.dev").setReason(reason).build()))
            .build());
  }

  private static String unreachable(Status status, String server) {
    return "cannot reach a Casaba server at "
        + server
        + " ("
        + detail(status)
        + "); check "
        + suspect(status);
  }

  private static String suspect(Status status) {
    for (Throwable cause = status.getCause(); cause != null; cause = cause.getCause()) {
      if (cause instanceof SSLException) {
        return "that the server uses TLS, and that each side trusts the other's certificate";
      }
    }
    // This is all that a plain-text client sees of a server that speaks TLS.
    return detail(status).startsWith("Network closed")
        ? "that `casaba serve` is running, and whether it needs TLS"
        : "the address, and that `casaba serve` is running";
  }

  /** The root cause says "Connection refused" where the status says only "io exception". */
  public static String detail(Status status) {
    String detail = requireNonNullElse(status.getDescription(), status.getCode().name());
    for (Throwable cause = status.getCause(); cause != null; cause = cause.getCause()) {
      detail = requireNonNullElse(cause.getMessage(), detail);
    }
    return firstLine(detail).replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}

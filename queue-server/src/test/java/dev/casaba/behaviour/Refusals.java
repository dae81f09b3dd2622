package dev.casaba.behaviour;

import static dev.casaba.v1.ErrorReason.ERROR_REASON_BACKLOG_FULL;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_CYCLE;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_GROUP_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_GROUP_SEALED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_INVALID;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_JOB_BLOCKED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_JOB_NEEDED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_JOB_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_JOB_RUNNING;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_LIMIT_EXCEEDED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_NAME_TAKEN;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_NOT_A_DEAD_LETTER;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_OVERLOADED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_NOT_EMPTY;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_QUEUE_STOPPED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_REQUEST_ID_REUSED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_SCHEDULE_NOT_FOUND;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_SCHEDULE_OVERLAP;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_SHUTTING_DOWN;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_STORE_UNAVAILABLE;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_STREAM_REPLACED;
import static dev.casaba.v1.ErrorReason.ERROR_REASON_WORKER_NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import dev.casaba.v1.ErrorReason;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Holds refusals to what error.proto says of them. */
final class Refusals {
  private Refusals() {}

  /** The call is refused for this reason, under its code, with each of the words in the message. */
  static void assertRefused(ErrorReason reason, ThrowingCallable call, String... words) {
    assertRefusal(reason, catchThrowable(call), words);
  }

  static void assertRefusal(ErrorReason reason, Throwable thrown, String... words) {
    assertThat(thrown).as("a refusal as %s", reason).isInstanceOf(StatusRuntimeException.class);
    Status status = Status.fromThrowable(thrown);
    assertThat(status.getCode()).as("%s", status).isEqualTo(code(reason));
    ErrorInfo info = errorInfo(thrown);
    assertThat("ERROR_REASON_" + info.getReason()).as("%s", status).isEqualTo(reason.name());
    assertThat(info.getDomain()).isEqualTo("casaba.dev");
    assertThat(status.getDescription()).isNotBlank().doesNotContain("Exception", "\n");
    for (String word : words) {
      assertThat(status.getDescription()).containsIgnoringCase(word);
    }
  }

  /** For a value out of range, which may be called invalid or past a limit. */
  static void assertBadArgument(ThrowingCallable call, String... words) {
    Throwable thrown = catchThrowable(call);
    boolean limit = thrown != null && errorInfo(thrown).getReason().equals("LIMIT_EXCEEDED");
    assertRefusal(limit ? ERROR_REASON_LIMIT_EXCEEDED : ERROR_REASON_INVALID, thrown, words);
  }

  private static ErrorInfo errorInfo(Throwable thrown) {
    var details = StatusProto.fromThrowable(thrown).getDetailsList();
    assertThat(details).as("the details of %s", thrown).isNotEmpty();
    try {
      return details.get(0).unpack(ErrorInfo.class);
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  private static Status.Code code(ErrorReason reason) {
    return switch (reason) {
      case ERROR_REASON_INVALID,
          ERROR_REASON_LIMIT_EXCEEDED,
          ERROR_REASON_CYCLE,
          ERROR_REASON_REQUEST_ID_REUSED ->
          Status.Code.INVALID_ARGUMENT;
      case ERROR_REASON_QUEUE_NOT_FOUND,
          ERROR_REASON_STEP_NOT_FOUND,
          ERROR_REASON_JOB_NOT_FOUND,
          ERROR_REASON_GROUP_NOT_FOUND,
          ERROR_REASON_SCHEDULE_NOT_FOUND,
          ERROR_REASON_WORKER_NOT_FOUND ->
          Status.Code.NOT_FOUND;
      case ERROR_REASON_NAME_TAKEN -> Status.Code.ALREADY_EXISTS;
      case ERROR_REASON_JOB_RUNNING,
          ERROR_REASON_JOB_BLOCKED,
          ERROR_REASON_JOB_NEEDED,
          ERROR_REASON_JOB_FINISHED,
          ERROR_REASON_WAIT_TIMED_OUT,
          ERROR_REASON_DELIVERY_LOST,
          ERROR_REASON_NOT_A_DEAD_LETTER,
          ERROR_REASON_SCHEDULE_OVERLAP,
          ERROR_REASON_QUEUE_STOPPED,
          ERROR_REASON_QUEUE_NOT_EMPTY,
          ERROR_REASON_GROUP_SEALED ->
          Status.Code.FAILED_PRECONDITION;
      case ERROR_REASON_BACKLOG_FULL, ERROR_REASON_OVERLOADED -> Status.Code.RESOURCE_EXHAUSTED;
      case ERROR_REASON_STORE_UNAVAILABLE,
          ERROR_REASON_SHUTTING_DOWN,
          ERROR_REASON_STREAM_REPLACED,
          ERROR_REASON_WORKER_SILENT ->
          Status.Code.UNAVAILABLE;
      case ERROR_REASON_PERMISSION_DENIED -> Status.Code.PERMISSION_DENIED;
      default -> throw new IllegalArgumentException("no test expects " + reason);
    };
  }
}

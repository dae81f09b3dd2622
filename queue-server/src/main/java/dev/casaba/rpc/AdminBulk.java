package dev.casaba.rpc;

import static dev.casaba.v1.AdminServiceGrpc.getCancelJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getDeleteJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getMoveJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getPreviewJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getRedriveJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getRetryJobsMethod;

import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import dev.casaba.engine.Bulk;
import dev.casaba.engine.BulkTally;
import dev.casaba.model.BulkVerb;
import dev.casaba.model.Caller;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.CancelJobsRequest;
import dev.casaba.v1.CancelJobsResponse;
import dev.casaba.v1.DeleteJobsRequest;
import dev.casaba.v1.DeleteJobsResponse;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.MoveJobsRequest;
import dev.casaba.v1.MoveJobsResponse;
import dev.casaba.v1.PreviewJobsRequest;
import dev.casaba.v1.PreviewJobsResponse;
import dev.casaba.v1.RedriveJobsRequest;
import dev.casaba.v1.RedriveJobsResponse;
import dev.casaba.v1.RetryJobsRequest;
import dev.casaba.v1.RetryJobsResponse;
import io.grpc.MethodDescriptor;
import java.util.function.Function;

/** The operator's verbs on all jobs that match a filter, and their previews. */
record AdminBulk(Bulk bulk, Filters filters) {
  /** What one of the verbs' requests says. */
  private record Order(JobSelection jobs, BulkVerb verb) {}

  void bind(Methods methods) {
    bind(
        methods,
        getCancelJobsMethod(),
        AdminBulk::cancel,
        CancelJobsResponse.parser(),
        result -> CancelJobsResponse.newBuilder().setResult(result).build());
    bind(
        methods,
        getMoveJobsMethod(),
        AdminBulk::move,
        MoveJobsResponse.parser(),
        result -> MoveJobsResponse.newBuilder().setResult(result).build());
    bind(
        methods,
        getRetryJobsMethod(),
        AdminBulk::retry,
        RetryJobsResponse.parser(),
        result -> RetryJobsResponse.newBuilder().setResult(result).build());
    bind(
        methods,
        getRedriveJobsMethod(),
        AdminBulk::redrive,
        RedriveJobsResponse.parser(),
        result -> RedriveJobsResponse.newBuilder().setResult(result).build());
    bind(
        methods,
        getDeleteJobsMethod(),
        AdminBulk::delete,
        DeleteJobsResponse.parser(),
        result -> DeleteJobsResponse.newBuilder().setResult(result).build());
    methods.add(
        getPreviewJobsMethod(),
        (caller, request) -> {
          Order order = previewed(request);
          return bulk.preview(select(caller, order.jobs()), order.verb());
        },
        tally -> PreviewJobsResponse.newBuilder().setResult(result(tally)).build());
  }

  private <Q extends Message, R extends Message> void bind(
      Methods methods,
      MethodDescriptor<Q, R> method,
      Function<Q, Order> reader,
      Parser<R> parser,
      Function<BulkResult, R> response) {
    methods.add(
        method,
        (caller, request) -> {
          Order order = reader.apply(request);
          return bulk.run(
              Repeats.of(
                  caller,
                  order.jobs().getRequestId(),
                  request,
                  parser,
                  tally -> response.apply(result(tally))),
              select(caller, order.jobs()),
              order.verb());
        });
  }

  private static Order previewed(PreviewJobsRequest request) {
    return switch (request.getVerbCase()) {
      case CANCEL -> cancel(request.getCancel());
      case MOVE -> move(request.getMove());
      case RETRY -> retry(request.getRetry());
      case REDRIVE -> redrive(request.getRedrive());
      case DELETE -> delete(request.getDelete());
      case VERB_NOT_SET -> throw Check.invalid("a verb is required");
    };
  }

  private static Order cancel(CancelJobsRequest request) {
    return new Order(request.getSelection(), BulkVerb.cancel(request.getForce()));
  }

  private static Order move(MoveJobsRequest request) {
    return new Order(
        request.getSelection(),
        BulkVerb.move(Check.name("to_queue", request.getToQueue()), request.getReviveDependants()));
  }

  private static Order retry(RetryJobsRequest request) {
    return new Order(
        request.getSelection(),
        BulkVerb.retry(request.getReviveDependants(), StepMessages.rewind(request.getRewind())));
  }

  private static Order redrive(RedriveJobsRequest request) {
    return new Order(request.getSelection(), BulkVerb.redrive(request.getReviveDependants()));
  }

  private static Order delete(DeleteJobsRequest request) {
    return new Order(request.getSelection(), BulkVerb.DELETE);
  }

  private Bulk.Selection select(Caller caller, JobSelection selection) {
    return new Bulk.Selection(
        caller, filters.read(selection), Pages.cursor(selection.getPageToken()));
  }

  private static BulkResult result(BulkTally tally) {
    return BulkResult.newBuilder()
        .setChanged(tally.changed().total())
        .setChangedByState(StatusMessages.counts(tally.changed()))
        .setSkipped(tally.skipped())
        .setSkipReason(tally.skipReason())
        .addAllQueuesWithoutWorkers(tally.queuesWithoutWorkers())
        .setNextPageToken(Pages.token(tally.next()))
        .build();
  }
}

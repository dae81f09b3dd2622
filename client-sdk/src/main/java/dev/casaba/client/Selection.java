package dev.casaba.client;

import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.CancelJobsRequest;
import dev.casaba.v1.DeleteJobsRequest;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.MoveJobsRequest;
import dev.casaba.v1.RetryJobsRequest;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The jobs that a bulk verb acts on, from {@link Admin#select}. Immutable.
 *
 * <p>A verb runs through all pages and returns their sum. Each page is a commit of its own: if one
 * fails, those before it stand. Jobs that are enqueued meanwhile are left alone.
 */
public final class Selection {
  private final Rpc rpc;
  private final Supplier<String> requestIds;
  private final JobSelection jobs;
  private final boolean revive;
  private final Consumer<BulkResult> progress;

  Selection(
      Rpc rpc,
      Supplier<String> requestIds,
      JobSelection jobs,
      boolean revive,
      Consumer<BulkResult> progress) {
    this.rpc = rpc;
    this.requestIds = requestIds;
    this.jobs = jobs;
    this.revive = revive;
    this.progress = progress;
  }

  /** Reports the sum so far after each page. */
  public Selection onProgress(Consumer<BulkResult> listener) {
    return new Selection(rpc, requestIds, jobs, revive, listener);
  }

  /** Has a retry or move also bring back the jobs that were cancelled because these failed. */
  public Selection revivingDependants() {
    return new Selection(rpc, requestIds, jobs, true, progress);
  }

  /** Cancels the jobs, and skips those that are running. */
  public BulkResult cancel() {
    return cancelAll(false);
  }

  /** Cancels the jobs, and interrupts those that are running. */
  public BulkResult forceCancel() {
    return cancelAll(true);
  }

  /** Moves the jobs, and skips those that are running. */
  public BulkResult move(String toQueue) {
    var request =
        MoveJobsRequest.newBuilder()
            .setToQueue(Unicode.requireName(toQueue, "a queue's name"))
            .setReviveDependants(revive);
    return run(
        page ->
            rpc.underRequestId(
                    AdminServiceGrpc.getMoveJobsMethod(), request.setSelection(page).build())
                .getResult());
  }

  /** Gives the jobs a run now, and skips those that are running or blocked. */
  public BulkResult retry() {
    var request = RetryJobsRequest.newBuilder().setReviveDependants(revive);
    return run(
        page ->
            rpc.underRequestId(
                    AdminServiceGrpc.getRetryJobsMethod(), request.setSelection(page).build())
                .getResult());
  }

  /** Deletes the jobs, and skips those that are running. */
  public BulkResult delete() {
    var request = DeleteJobsRequest.newBuilder();
    return run(
        page ->
            rpc.underRequestId(
                    AdminServiceGrpc.getDeleteJobsMethod(), request.setSelection(page).build())
                .getResult());
  }

  private BulkResult cancelAll(boolean force) {
    var request = CancelJobsRequest.newBuilder().setForce(force);
    return run(
        page ->
            rpc.underRequestId(
                    AdminServiceGrpc.getCancelJobsMethod(), request.setSelection(page).build())
                .getResult());
  }

  private BulkResult run(Function<JobSelection, BulkResult> verb) {
    BulkResult.Builder sum = BulkResult.newBuilder();
    String token = "";
    String requestId = requestIds.get();
    int pages = 0;
    do {
      BulkResult page =
          verb.apply(
              jobs.toBuilder().setPageToken(token).setRequestId(requestId + "/" + pages++).build());
      sum.setChanged(sum.getChanged() + page.getChanged());
      sum.setSkipped(sum.getSkipped() + page.getSkipped());
      if (sum.getSkipReason().isEmpty()) {
        sum.setSkipReason(page.getSkipReason());
      }
      progress.accept(sum.build());
      token = page.getNextPageToken();
    } while (!token.isEmpty());
    return sum.build();
  }
}

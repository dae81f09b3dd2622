package dev.casaba.rpc;

import static dev.casaba.rpc.Pages.cursor;
import static dev.casaba.rpc.Pages.fill;
import static dev.casaba.rpc.Pages.size;
import static dev.casaba.v1.AdminServiceGrpc.getCancelJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getDeleteJobMethod;
import static dev.casaba.v1.AdminServiceGrpc.getDeleteJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getFilterJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getListGroupsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getMoveJobMethod;
import static dev.casaba.v1.AdminServiceGrpc.getMoveJobsMethod;
import static dev.casaba.v1.AdminServiceGrpc.getRetryJobMethod;
import static dev.casaba.v1.AdminServiceGrpc.getRetryJobsMethod;

import dev.casaba.engine.Bulk;
import dev.casaba.engine.Jobs;
import dev.casaba.engine.Search;
import dev.casaba.model.Caller;
import dev.casaba.v1.BulkResult;
import dev.casaba.v1.CancelJobsResponse;
import dev.casaba.v1.DeleteJobResponse;
import dev.casaba.v1.DeleteJobsResponse;
import dev.casaba.v1.FilterJobsRequest;
import dev.casaba.v1.FilterJobsResponse;
import dev.casaba.v1.JobSelection;
import dev.casaba.v1.ListGroupsResponse;
import dev.casaba.v1.MoveJobResponse;
import dev.casaba.v1.MoveJobsResponse;
import dev.casaba.v1.RetryJobResponse;
import dev.casaba.v1.RetryJobsResponse;

/** The operator's verbs on jobs: finding them, and changing one or a page of them. */
record AdminJobs(Jobs jobs, Search search, Bulk bulk, Filters filters) {
  void bind(Methods methods) {
    bindLists(methods);
    bindSingleVerbs(methods);
    bindBulkVerbs(methods);
  }

  private void bindLists(Methods methods) {
    methods.add(
        getFilterJobsMethod(),
        (caller, request) -> search.find(caller, query(request)),
        found -> {
          var page = FilterJobsResponse.newBuilder();
          return page.setNextPageToken(fill(found, JobMessages::job, page::addJobs)).build();
        });
    methods.add(
        getListGroupsMethod(),
        (caller, request) ->
            jobs.groups(caller, cursor(request.getPageToken()), size(request.getPageSize())),
        found -> {
          var page = ListGroupsResponse.newBuilder();
          return page.setNextPageToken(fill(found, JobMessages::group, page::addGroups)).build();
        });
  }

  private void bindSingleVerbs(Methods methods) {
    methods.add(
        getMoveJobMethod(),
        (caller, request) ->
            jobs.move(
                Repeats.of(
                    caller,
                    request.getRequestId(),
                    request,
                    MoveJobResponse.parser(),
                    job -> MoveJobResponse.newBuilder().setJob(JobMessages.job(job)).build()),
                JobSpecs.ref(request.getJob()),
                Check.name("to_queue", request.getToQueue()),
                request.getReviveDependants()));
    methods.add(
        getRetryJobMethod(),
        (caller, request) ->
            jobs.retry(
                Repeats.of(
                    caller,
                    request.getRequestId(),
                    request,
                    RetryJobResponse.parser(),
                    job -> RetryJobResponse.newBuilder().setJob(JobMessages.job(job)).build()),
                JobSpecs.ref(request.getJob()),
                request.getReviveDependants()));
    methods.add(
        getDeleteJobMethod(),
        (caller, request) ->
            jobs.delete(
                Repeats.of(
                    caller,
                    request.getRequestId(),
                    request,
                    DeleteJobResponse.parser(),
                    done -> DeleteJobResponse.getDefaultInstance()),
                JobSpecs.ref(request.getJob())));
  }

  private void bindBulkVerbs(Methods methods) {
    methods.add(
        getCancelJobsMethod(),
        (caller, request) ->
            bulk.cancel(
                Repeats.of(
                    caller,
                    request.getSelection().getRequestId(),
                    request,
                    CancelJobsResponse.parser(),
                    tally -> CancelJobsResponse.newBuilder().setResult(result(tally)).build()),
                select(caller, request.getSelection()),
                request.getForce()));
    methods.add(
        getMoveJobsMethod(),
        (caller, request) ->
            bulk.move(
                Repeats.of(
                    caller,
                    request.getSelection().getRequestId(),
                    request,
                    MoveJobsResponse.parser(),
                    tally -> MoveJobsResponse.newBuilder().setResult(result(tally)).build()),
                select(caller, request.getSelection()),
                Check.name("to_queue", request.getToQueue()),
                request.getReviveDependants()));
    methods.add(
        getRetryJobsMethod(),
        (caller, request) ->
            bulk.retry(
                Repeats.of(
                    caller,
                    request.getSelection().getRequestId(),
                    request,
                    RetryJobsResponse.parser(),
                    tally -> RetryJobsResponse.newBuilder().setResult(result(tally)).build()),
                select(caller, request.getSelection()),
                request.getReviveDependants()));
    methods.add(
        getDeleteJobsMethod(),
        (caller, request) ->
            bulk.delete(
                Repeats.of(
                    caller,
                    request.getSelection().getRequestId(),
                    request,
                    DeleteJobsResponse.parser(),
                    tally -> DeleteJobsResponse.newBuilder().setResult(result(tally)).build()),
                select(caller, request.getSelection())));
  }

  private Search.Query query(FilterJobsRequest request) {
    return new Search.Query(
        filters.read(request.getFilter()),
        request.getIncludeArgs(),
        request.getIncludeResult(),
        request.getReverse(),
        size(request.getPageSize()),
        cursor(request.getPageToken()));
  }

  private Bulk.Selection select(Caller caller, JobSelection selection) {
    return new Bulk.Selection(caller, filters.read(selection), cursor(selection.getPageToken()));
  }

  private static BulkResult result(Bulk.Tally tally) {
    return BulkResult.newBuilder()
        .setChanged(tally.changed())
        .setSkipped(tally.skipped())
        .setSkipReason(tally.skipReason())
        .setNextPageToken(Pages.token(tally.next()))
        .build();
  }
}

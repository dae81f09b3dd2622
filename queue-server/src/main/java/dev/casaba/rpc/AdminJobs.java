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
record AdminJobs(Jobs jobs, Search search, Filters filters) {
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
                caller,
                JobSpecs.ref(request.getJob()),
                Check.name("to_queue", request.getToQueue()),
                request.getReviveDependants()),
        job -> MoveJobResponse.newBuilder().setJob(JobMessages.job(job)).build());
    methods.add(
        getRetryJobMethod(),
        (caller, request) ->
            jobs.retry(caller, JobSpecs.ref(request.getJob()), request.getReviveDependants()),
        job -> RetryJobResponse.newBuilder().setJob(JobMessages.job(job)).build());
    methods.add(
        getDeleteJobMethod(),
        (caller, request) -> jobs.delete(caller, JobSpecs.ref(request.getJob())),
        done -> DeleteJobResponse.getDefaultInstance());
  }

  private void bindBulkVerbs(Methods methods) {
    methods.add(
        getCancelJobsMethod(),
        (caller, request) ->
            search.cancel(select(caller, request.getSelection()), request.getForce()),
        tally -> CancelJobsResponse.newBuilder().setResult(result(tally)).build());
    methods.add(
        getMoveJobsMethod(),
        (caller, request) ->
            search.move(
                select(caller, request.getSelection()),
                Check.name("to_queue", request.getToQueue()),
                request.getReviveDependants()),
        tally -> MoveJobsResponse.newBuilder().setResult(result(tally)).build());
    methods.add(
        getRetryJobsMethod(),
        (caller, request) ->
            search.retry(select(caller, request.getSelection()), request.getReviveDependants()),
        tally -> RetryJobsResponse.newBuilder().setResult(result(tally)).build());
    methods.add(
        getDeleteJobsMethod(),
        (caller, request) -> search.delete(select(caller, request.getSelection())),
        tally -> DeleteJobsResponse.newBuilder().setResult(result(tally)).build());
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

  private Search.Selection select(Caller caller, JobSelection selection) {
    return new Search.Selection(caller, filters.read(selection), cursor(selection.getPageToken()));
  }

  private static BulkResult result(Search.Tally tally) {
    return BulkResult.newBuilder()
        .setChanged(tally.changed())
        .setSkipped(tally.skipped())
        .setSkipReason(tally.skipReason())
        .setNextPageToken(Pages.token(tally.next()))
        .build();
  }
}

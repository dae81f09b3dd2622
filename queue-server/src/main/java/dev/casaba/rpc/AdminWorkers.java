package dev.casaba.rpc;

import static dev.casaba.rpc.Pages.cursor;
import static dev.casaba.rpc.Pages.fill;
import static dev.casaba.rpc.Pages.size;
import static dev.casaba.v1.AdminServiceGrpc.getGetStatusMethod;
import static dev.casaba.v1.AdminServiceGrpc.getListWorkersMethod;
import static dev.casaba.v1.AdminServiceGrpc.getReinitializeWorkersMethod;
import static dev.casaba.v1.AdminServiceGrpc.getResizeWorkersMethod;

import dev.casaba.engine.Overview;
import dev.casaba.model.Caller;
import dev.casaba.model.Limits;
import dev.casaba.v1.GetStatusResponse;
import dev.casaba.v1.ListWorkersResponse;
import dev.casaba.v1.ReinitializeWorkersResponse;
import dev.casaba.v1.ResizeWorkersResponse;
import dev.casaba.v1.WorkerSelection;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What an operator sees of workers, in a status or a list, and asks of them. */
record AdminWorkers(Overview overview) {
  void bind(Methods methods) {
    methods.add(
        getGetStatusMethod(),
        (caller, request) ->
            overview.status(
                caller,
                Check.optionalName("queue", request.getQueue()),
                cursor(request.getPageToken()),
                size(request.getPageSize())),
        status -> {
          var page = GetStatusResponse.newBuilder();
          return page.addAllServers(status.servers().stream().map(StatusMessages::server).toList())
              .setNextPageToken(fill(status.queues(), StatusMessages::queue, page::addQueues))
              .build();
        });
    methods.add(
        getListWorkersMethod(),
        (caller, request) ->
            overview.workers(
                caller,
                Check.optionalName("queue", request.getQueue()),
                cursor(request.getPageToken()),
                size(request.getPageSize())),
        found -> {
          var page = ListWorkersResponse.newBuilder();
          return page.setNextPageToken(fill(found, StatusMessages::worker, page::addWorkers))
              .build();
        });
    methods.add(
        getResizeWorkersMethod(),
        (caller, request) ->
            instruct(
                caller,
                request.getWorkers(),
                Check.between("slots", request.getSlots(), 0, Limits.SLOTS)),
        asked -> ResizeWorkersResponse.newBuilder().setWorkers(asked).build());
    methods.add(
        getReinitializeWorkersMethod(),
        (caller, request) -> instruct(caller, request.getWorkers(), null),
        asked -> ReinitializeWorkersResponse.newBuilder().setWorkers(asked).build());
  }

  private CompletableFuture<Integer> instruct(
      Caller caller, WorkerSelection workers, @Nullable Integer slots) {
    return workers.hasWorkerId()
        ? overview.instructWorker(caller, workers.getWorkerId(), slots)
        : overview.instructWorkersOf(
            caller, Check.name("a worker's id or a queue", workers.getQueue()), slots);
  }
}

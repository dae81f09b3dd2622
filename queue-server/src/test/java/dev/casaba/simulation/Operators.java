package dev.casaba.simulation;

import static java.time.Duration.ofSeconds;

import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.AdminServiceGrpc;
import dev.casaba.v1.BackoffKind;
import dev.casaba.v1.DeleteQueueRequest;
import dev.casaba.v1.DeleteScheduleRequest;
import dev.casaba.v1.DrainWorkersRequest;
import dev.casaba.v1.QueueSettings;
import dev.casaba.v1.ResizeWorkersRequest;
import dev.casaba.v1.ResumeQueueRequest;
import dev.casaba.v1.Schedule;
import dev.casaba.v1.SetScheduleRequest;
import dev.casaba.v1.StartQueueRequest;
import dev.casaba.v1.StopQueueRequest;
import dev.casaba.v1.SuspendQueueRequest;
import dev.casaba.v1.WorkerSelection;
import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.List;

/** Change the settings of queues, halt and delete them, and set schedules. */
final class Operators {
  /** Its jitter takes off up to a half. */
  static final Duration BACKOFF = ofSeconds(2);

  static final Duration CRON_PERIOD = ofSeconds(3);

  private final World world;
  private final Model model;
  private final Network network;

  Operators(Model model, Network network) {
    this.world = model.world;
    this.model = model;
    this.network = network;
  }

  /** Also starts a queue that was stopped or deleted. */
  void configure(String queue) {
    var settings =
        QueueSettings.newBuilder()
            .setMaxAttempts(world.between(1, 3))
            .setMaxLosses(world.between(1, 3));
    settings
        .getBackoffBuilder()
        .setKind(BackoffKind.BACKOFF_KIND_FIXED)
        .setBase(ProtoTimes.toProto(BACKOFF))
        .setJitter(0.5);
    settings
        .setOrdered(world.oneIn(2))
        .setMaxRunningPerKey(settings.getOrdered() ? 0 : world.between(0, 2));
    settings
        .setMaxRunning(world.oneIn(3) ? world.between(1, 3) : 0)
        .setMaxBacklog(world.oneIn(8) ? 8 : 0);
    if (world.oneIn(4)) {
      settings
          .getRateBuilder()
          .setStarts(world.between(3, 6))
          .setPeriod(ProtoTimes.toProto(ofSeconds(2)));
    }
    String other = world.pick(Model.QUEUES.stream().filter(name -> !name.equals(queue)).toList());
    switch (world.between(0, 5)) {
      case 0, 1 -> settings.setDeadLetterQueue(other);
      case 2 -> settings.setMoveToQueue(other);
      default -> settings.setBlockKeyOnFailure(settings.getOrdered() && world.oneIn(3));
    }
    if (world.oneIn(3)) {
      for (var retention :
          List.of(
              settings.getSucceededRetentionBuilder(),
              settings.getFailedRetentionBuilder(),
              settings.getCancelledRetentionBuilder())) {
        retention
            .setMaxAge(ProtoTimes.toProto(ofSeconds(world.between(2, 30))))
            .setMaxCount(world.between(0, 3));
      }
    }
    var request = StartQueueRequest.newBuilder().setName(queue).setSettings(settings);
    QueueSettings.getDescriptor()
        .getFields()
        .forEach(field -> request.getUpdateMaskBuilder().addPaths(field.getName()));
    world.log("configure %s: %s", queue, Simulation.show(settings));
    send(AdminServiceGrpc.getStartQueueMethod(), request.build());
  }

  void haltOrResume(String queue) {
    switch (world.between(0, 7)) {
      case 0, 1 ->
          send(
              AdminServiceGrpc.getSuspendQueueMethod(),
              SuspendQueueRequest.newBuilder().setName(queue).build());
      case 2 ->
          send(
              AdminServiceGrpc.getStopQueueMethod(),
              StopQueueRequest.newBuilder().setName(queue).build());
      default -> resume(queue);
    }
  }

  void resume(String queue) {
    send(
        AdminServiceGrpc.getStartQueueMethod(),
        StartQueueRequest.newBuilder().setName(queue).build());
    send(
        AdminServiceGrpc.getResumeQueueMethod(),
        ResumeQueueRequest.newBuilder().setName(queue).build());
  }

  void drainOrResize(String queue) {
    var workers = WorkerSelection.newBuilder().setQueue(queue);
    if (world.oneIn(3)) {
      send(
          AdminServiceGrpc.getResizeWorkersMethod(),
          ResizeWorkersRequest.newBuilder().setWorkers(workers).setSlots(2).build());
    } else {
      send(
          AdminServiceGrpc.getDrainWorkersMethod(),
          DrainWorkersRequest.newBuilder().setWorkers(workers).build());
    }
  }

  void deleteQueue(String queue) {
    Operation operation = model.begin(Operation.Kind.DELETE_QUEUE, Model.ROOT);
    operation.covers = job -> job.queue().equals(queue);
    world.log("%s of %s", operation, queue);
    network.call(
        operation,
        AdminServiceGrpc.getDeleteQueueMethod(),
        DeleteQueueRequest.newBuilder().setName(queue).setForce(true).build(),
        response -> configure(queue));
  }

  void schedule(String queue) {
    var schedule =
        Schedule.newBuilder()
            .setName("schedule")
            .setExpression("@every " + CRON_PERIOD.toSeconds() + "s")
            .setForbidOverlap(world.oneIn(2));
    schedule
        .getJobBuilder()
        .setQueue(queue)
        .setTask(EnqueueRules.CRON_TASK)
        .setKey(world.pick(List.of("", "k")))
        .getArgsBuilder()
        .setJson("0");
    send(
        AdminServiceGrpc.getSetScheduleMethod(),
        SetScheduleRequest.newBuilder().setSchedule(schedule).build());
  }

  void deleteSchedule() {
    send(
        AdminServiceGrpc.getDeleteScheduleMethod(),
        DeleteScheduleRequest.newBuilder().setName("schedule").build());
  }

  private <Q, R> void send(MethodDescriptor<Q, R> method, Q request) {
    Operation operation = model.begin(Operation.Kind.OTHER, Model.ROOT);
    world.log("%s: %s", operation, method.getBareMethodName());
    network.call(operation, method, request, response -> {});
  }
}

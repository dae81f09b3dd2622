package dev.casaba.simulation;

import dev.casaba.behaviour.StepRequests;
import dev.casaba.client.ProtoTimes;
import dev.casaba.model.Ids;
import dev.casaba.v1.Delivery;
import dev.casaba.v1.JobServiceGrpc;
import dev.casaba.v1.JobSpec;
import dev.casaba.v1.Payload;
import dev.casaba.v1.RecordStepsRequest;
import dev.casaba.v1.Result;
import dev.casaba.v1.SignalRequest;
import dev.casaba.v1.StepAnswer;
import dev.casaba.v1.StepRequest;
import dev.casaba.v1.StepState;
import dev.casaba.v1.WorkerServiceGrpc;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What handlers record and wait for, and the signals that clients send. */
final class SimulatedSteps {
  static final List<String> NAMES = List.of("a", "b", "c");

  private final World world;
  private final Model model;
  private final Network network;
  private int spawns;

  SimulatedSteps(Model model, Network network) {
    this.world = model.world;
    this.model = model;
    this.network = network;
  }

  /** Takes some steps, or none. Then it parks the job, or has the handler go on. */
  void run(
      SimulatedWorker worker, Delivery delivery, Consumer<Result.Builder> park, Runnable goOn) {
    if (!worker.holds(delivery.getToken())) {
      return;
    }
    if (!world.faultOneIn(delivery.getHasSteps() ? 2 : 4)) {
      goOn.run();
      return;
    }
    Operation operation = model.begin(Operation.Kind.OTHER, worker.caller);
    ModelJob job = model.find(delivery.getJobId());
    StepRequest.Builder step = anyStep(operation, job);
    world.log("%s asks for %s of %s", worker, Simulation.show(step), job);
    StepRequest request = step.setToken(delivery.getToken()).build();
    network.call(
        operation,
        WorkerServiceGrpc.getRecordStepsMethod(),
        RecordStepsRequest.newBuilder().setQueue(worker.queue).addSteps(request).build(),
        response -> {
          StepAnswer answer = response.getAnswers(0);
          model.steps.answered(job, request, answer);
          if (!worker.holds(delivery.getToken())) {
            return;
          }
          if (answer.getStep().getState() == StepState.STEP_STATE_WAITING) {
            park.accept(StepRequests.parkFor(answer.getStep()));
          } else if (answer.hasFinished() && !answer.getFinished()) {
            park.accept(StepRequests.parkForJobs());
          } else {
            run(
                worker,
                delivery,
                park,
                () -> {
                  if (world.oneIn(2)) {
                    goOn.run();
                  } else {
                    park.accept(StepRequests.parkForJobs());
                  }
                });
          }
        });
  }

  private StepRequest.Builder anyStep(Operation operation, ModelJob job) {
    String name = world.pick(NAMES);
    return switch (world.between(0, 8)) {
      case 0 -> StepRequests.value(name, "\"" + operation.id + "\"");
      case 1 -> StepRequests.checkpoint("\"" + operation.id + "\"");
      case 2 -> StepRequests.sleep(name, world.between(0, 3));
      case 3 -> StepRequests.awaitSignal(name, world.between(0, 5));
      case 4 -> StepRequests.awaitSignal(name);
      case 5, 6 -> StepRequests.spawn(name, child(operation));
      default -> StepRequests.awaitJobs(toAwait(job));
    };
  }

  private JobSpec.Builder child(Operation operation) {
    String task = "child" + ++spawns;
    var child =
        JobSpec.newBuilder()
            .setQueue(world.pick(Model.QUEUES))
            .setTask(task)
            .setArgs(Payload.newBuilder().setJson("\"" + task + "\""))
            .setDelay(ProtoTimes.toProto(Duration.ofSeconds(world.between(0, 2))));
    model.requests.put(
        task,
        new ModelJob.Request(operation, child.build(), List.of(), List.of(), new ArrayList<>()));
    return child;
  }

  private List<String> toAwait(ModelJob job) {
    var awaited = new ArrayList<>(model.steps.childrenOf(job));
    List<ModelJob> others = model.jobs(ModelJob::isUnfinished);
    if (!others.isEmpty() && (awaited.isEmpty() || world.oneIn(3))) {
      awaited.add(world.pick(others));
    }
    return awaited.stream().map(each -> Ids.format(each.job.id())).toList();
  }

  void signal(ModelJob any) {
    List<ModelJob> parked = model.jobs(each -> each.job.isParked());
    ModelJob job = parked.isEmpty() || world.oneIn(3) ? any : world.pick(parked);
    Operation operation = model.begin(Operation.Kind.OTHER, Model.ROOT);
    String name =
        job.job.isParked() && !job.job.notes().parking().step().isEmpty()
            ? job.job.notes().parking().step()
            : world.pick(NAMES);
    String value = "\"" + operation.id + "\"";
    world.log("%s signals %s to %s", operation, name, job);
    network.call(
        operation,
        JobServiceGrpc.getSignalMethod(),
        SignalRequest.newBuilder()
            .setJob(Clients.ref(job))
            .setName(name)
            .setValue(Payload.newBuilder().setJson(value))
            .setRequestId(operation.id)
            .build(),
        response -> model.steps.signalled(job, name, response.getExisting() ? null : value));
  }
}

package dev.casaba.simulation;

import static java.time.Duration.ofMillis;

import dev.casaba.v1.WorkRequest;
import dev.casaba.v1.WorkResponse;
import dev.casaba.v1.WorkerServiceGrpc;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;

/** One stream between a worker and a server, on a link that can stall, break or swallow all. */
final class WorkerConnection {
  private final World world;
  private final SimulatedWorker worker;
  private final World.Mailbox toServer;
  private final World.Mailbox toWorker;
  private final SimulatedServer.Life life;
  private ClientCall<WorkRequest, WorkResponse> call;
  private boolean swallows;
  private boolean ended;
  private boolean halfClosed;

  WorkerConnection(World world, SimulatedWorker worker, SimulatedServer.Life life) {
    this.world = world;
    this.worker = worker;
    this.life = life;
    toServer =
        world.new Mailbox() {
          @Override
          long dueAt() {
            return Math.max(super.dueAt(), life.scheduler().frozenUntil());
          }
        };
    toWorker = world.new Mailbox();
    call = life.start(WorkerServiceGrpc.getWorkMethod(), worker.caller, new Listener());
  }

  /** Runs {@code ifHeard} if a live server gets the message promptly. */
  void send(WorkRequest request, Runnable ifHeard) {
    long sent = world.nanos();
    toServer.after(
        ofMillis(1),
        () -> {
          if (!swallows && !ended && !halfClosed) {
            call.sendMessage(request);
            if (!life.store().crashed && world.since(sent).toMillis() < 100) {
              ifHeard.run();
            }
          }
        });
  }

  void halfClose() {
    toServer.after(
        ofMillis(1),
        () -> {
          if (!swallows && !ended) {
            halfClosed = true;
            call.halfClose();
          }
        });
  }

  /** What was sent before may still arrive. */
  void abandon() {
    toWorker.close();
    toServer.after(
        ofMillis(1),
        () -> {
          if (!swallows) {
            call.cancel("the worker gave up", null);
          }
          toServer.close();
        });
  }

  void stall(Duration span) {
    (world.oneIn(2) ? toServer : toWorker).pauseUntil(world.nanos() + span.toNanos());
  }

  void swallowAll() {
    swallows = true;
  }

  private final class Listener extends ClientCall.Listener<WorkResponse> {
    @Override
    public void onMessage(WorkResponse response) {
      if (!swallows && !life.store().crashed) {
        toWorker.after(ofMillis(1), () -> worker.receive(response));
      }
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      ended = true;
      if (status.getCode() == Status.Code.INTERNAL) {
        world.fail(new AssertionError(worker + " was told " + status));
      }
      boolean inOrder = status.isOk() && !life.store().crashed;
      if (!swallows) {
        toWorker.after(ofMillis(1), () -> worker.onClose(inOrder));
      }
    }
  }
}

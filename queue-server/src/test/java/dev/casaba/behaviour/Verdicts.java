package dev.casaba.behaviour;

import static dev.casaba.behaviour.Messages.json;
import static dev.casaba.behaviour.Messages.seconds;

import dev.casaba.v1.Failure;
import dev.casaba.v1.Move;
import dev.casaba.v1.Payload;
import dev.casaba.v1.Release;
import dev.casaba.v1.Result;
import dev.casaba.v1.Retry;
import dev.casaba.v1.UnknownTask;

/** The ways in which a worker ends a delivery. */
public final class Verdicts {
  private Verdicts() {}

  public static Result.Builder ack() {
    return ack(Payload.getDefaultInstance());
  }

  public static Result.Builder ack(String result) {
    return ack(json(result));
  }

  public static Result.Builder ack(Payload result) {
    return Result.newBuilder().setAck(result);
  }

  public static Result.Builder fail(String message) {
    return Result.newBuilder().setFail(failure(message));
  }

  public static Result.Builder retryIn(long seconds) {
    return Result.newBuilder()
        .setRetry(Retry.newBuilder().setFailure(failure("again")).setDelay(seconds(seconds)));
  }

  public static Result.Builder giveUp() {
    return Result.newBuilder().setGiveUp(failure("hopeless"));
  }

  public static Result.Builder moveTo(String queue) {
    return Result.newBuilder().setMove(Move.newBuilder().setQueue(queue));
  }

  public static Result.Builder snooze(long seconds) {
    return Result.newBuilder().setSnooze(seconds(seconds));
  }

  public static Result.Builder callOff() {
    return Result.newBuilder().setCancel(failure("not wanted"));
  }

  public static Result.Builder release() {
    return Result.newBuilder().setRelease(Release.getDefaultInstance());
  }

  public static Result.Builder unknownTask() {
    return Result.newBuilder().setUnknownTask(UnknownTask.getDefaultInstance());
  }

  private static Failure.Builder failure(String message) {
    return Failure.newBuilder().setMessage(message);
  }
}

package dev.casaba.worker;

import dev.casaba.client.ProtoTimes;
import dev.casaba.v1.Delivery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The part of a {@link JobContext} that only reads the delivery. */
abstract sealed class DeliveredJob<A> implements JobContext<A> permits RunningJob {
  private final Delivery delivery;

  DeliveredJob(Delivery delivery) {
    this.delivery = delivery;
  }

  @Override
  public String id() {
    return delivery.getJobId();
  }

  @Override
  public String task() {
    return delivery.getTask();
  }

  @Override
  public int attempt() {
    return delivery.getAttempt();
  }

  @Override
  public OptionalInt maxAttempts() {
    int limit = delivery.getMaxAttempts();
    return limit == 0 ? OptionalInt.empty() : OptionalInt.of(limit);
  }

  @Override
  public int run() {
    return delivery.getRun();
  }

  @Override
  public int priority() {
    return delivery.getPriority();
  }

  @Override
  public Instant enqueueTime() {
    return ProtoTimes.fromProto(delivery.getEnqueueTime());
  }

  @Override
  public Optional<Duration> timeout() {
    return delivery.hasTimeout()
        ? Optional.of(ProtoTimes.fromProto(delivery.getTimeout()))
        : Optional.empty();
  }

  @Override
  public Optional<String> name() {
    return ifSet(delivery.getName());
  }

  @Override
  public Optional<String> key() {
    return ifSet(delivery.getKey());
  }

  @Override
  public List<String> tags() {
    return delivery.getTagsList();
  }

  @Override
  public Map<String, String> metadata() {
    return delivery.getMetadataMap();
  }

  @Override
  public Optional<String> groupId() {
    return ifSet(delivery.getGroupId());
  }

  @Override
  public Optional<String> callbackOfGroupId() {
    return ifSet(delivery.getCallbackOfGroupId());
  }

  @Override
  public String toString() {
    return "job " + id() + " (" + task() + ")";
  }

  private static Optional<String> ifSet(String text) {
    return text.isEmpty() ? Optional.empty() : Optional.of(text);
  }
}

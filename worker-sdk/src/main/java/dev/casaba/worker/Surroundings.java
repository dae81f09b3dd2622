package dev.casaba.worker;

import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.JobQueue;
import dev.casaba.client.internal.Internals;
import dev.casaba.client.internal.StepSupport;
import java.util.Map;

/** What a handler can reach beyond its own delivery. */
final class Surroundings {
  private final Casaba casaba;
  private final Codec.Context codecs;
  private final StepSupport steps;
  private final StepSender stepSender;
  private volatile boolean stopping;
  private volatile Map<String, String> values = Map.of();

  Surroundings(JobQueue queue) {
    this.casaba = queue.casaba();
    this.codecs = Internals.link(queue);
    this.steps = Internals.steps(queue);
    this.stepSender = new StepSender(queue.name(), steps);
  }

  Casaba casaba() {
    return casaba;
  }

  Codec.Context codecs() {
    return codecs;
  }

  Map<String, String> values() {
    return values;
  }

  void setValues(Map<String, String> values) {
    this.values = values;
  }

  StepSupport steps() {
    return steps;
  }

  StepSender stepSender() {
    return stepSender;
  }

  /** Whether the pool wants its jobs back as soon as they can resume elsewhere. */
  boolean isStopping() {
    return stopping;
  }

  void beginStopping() {
    stopping = true;
  }
}

package dev.casaba.simulation;

import dev.casaba.v1.Result;

/** One delivery, as its worker saw it. */
final class Run {
  final long claimedAt;

  /** Null until the delivery has reached a worker. */
  SimulatedWorker worker;

  String session;

  /** Null until the worker has finished or given up. */
  Result verdict;

  /** Whether the handler ended by itself within the timeout, and the worker says so. */
  boolean readyInTime;

  Run(long claimedAt) {
    this.claimedAt = claimedAt;
  }

  /** A delivery that went astray takes no credit, though the store has it until it is released. */
  boolean isInHand() {
    return worker != null && verdict == null;
  }
}

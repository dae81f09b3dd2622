package dev.casaba.worker;

import dev.casaba.client.JobQueue;
import java.util.List;

/** What the pieces of one pool share. */
record Parts(
    String queue,
    Timer timer,
    Outbox outbox,
    Writer writer,
    Custody custody,
    Surroundings surroundings,
    Events events,
    Reports reports) {

  static Parts of(JobQueue queue, List<WorkerListener> listeners) {
    var timer = new Timer("casaba-" + queue.name() + "-pool");
    var outbox = new Outbox();
    var writer = new Writer(timer);
    var custody = new Custody(outbox, writer, timer);
    var events = new Events(queue.name(), listeners);
    return new Parts(
        queue.name(), timer, outbox, writer, custody, new Surroundings(queue), events, custody);
  }

  Parts withReportsTo(Reports listener) {
    return new Parts(queue, timer, outbox, writer, custody, surroundings, events, listener);
  }
}

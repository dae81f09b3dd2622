/**
 * Runs jobs. A {@link dev.casaba.worker.Worker} says how, and a {@link
 * dev.casaba.worker.WorkerPool} does it for one queue.
 *
 * <p>Later releases add methods and enum constants. An interface that you implement gains only
 * default methods.
 *
 * <p>Inside a pool a job passes from the {@code Session}, which keeps a stream to a server, into
 * {@code Custody} and the {@code Inbox}; a {@code Slot} has the {@code Runner} run it; and its
 * result goes back through the {@code Outbox}.
 */
@NullMarked
package dev.casaba.worker;

import org.jspecify.annotations.NullMarked;

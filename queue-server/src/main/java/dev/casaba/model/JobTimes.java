package dev.casaba.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The times of a job.
 *
 * @param firstDue its place in the line of its key, which retries do not change
 * @param due its place in the queue: when it is next to run, in the time of {@link Moment#order}
 * @param wake when the engine must look at it unasked: it comes due, times out, expires or is
 *     deleted
 */
public record JobTimes(
    Instant enqueued,
    Instant firstDue,
    Instant due,
    @Nullable Instant started,
    @Nullable Instant finished,
    @Nullable Instant wake) {}

/**
 * Enqueue jobs, wait for them and steer queues. Start at {@link dev.casaba.client.Casaba}.
 *
 * <p>What is typed by a task (handles, outcomes, options) has classes of its own here. What only
 * describes the server (stored jobs, queues, counts, events, errors) is the protocol's message from
 * {@code dev.casaba.v1}, so that it has one set of names and one specification in every language. A
 * few of those share a simple name with a class here, such as {@code Job}: hold them in a {@code
 * var}.
 *
 * <p>Later releases add methods, protocol fields and enum constants. An interface that you
 * implement gains only default methods.
 */
@NullMarked
package dev.casaba.client;

import org.jspecify.annotations.NullMarked;

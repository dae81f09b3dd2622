/** A server's Prometheus metrics. Only a server with a web port loads this, and Micrometer. */
@NullMarked
package dev.casaba.server.internal.metrics;

import org.jspecify.annotations.NullMarked;

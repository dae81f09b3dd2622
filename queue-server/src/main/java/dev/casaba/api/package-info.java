/**
 * The HTTP API. It only translates: each request becomes a call of the gRPC services, which check
 * and answer it.
 */
@NullMarked
package dev.casaba.api;

import org.jspecify.annotations.NullMarked;

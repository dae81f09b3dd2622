/** Not API. A whole server: its configuration, and the wiring of store, engine and services. */
@NullMarked
package dev.casaba.server.internal;

import org.jspecify.annotations.NullMarked;

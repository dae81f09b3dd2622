/**
 * Runs a Casaba server inside an application: see {@link dev.casaba.server.CasabaServer}. The
 * packages below this one are not API.
 */
@NullMarked
package dev.casaba.server;

import org.jspecify.annotations.NullMarked;

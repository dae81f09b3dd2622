/** Who may reach a server, and what each caller may do there. */
@NullMarked
package dev.casaba.server.internal.access;

import org.jspecify.annotations.NullMarked;

/** Certificates and keys, for the server's own ports and for its connections to PostgreSQL. */
@NullMarked
package dev.casaba.tls;

import org.jspecify.annotations.NullMarked;

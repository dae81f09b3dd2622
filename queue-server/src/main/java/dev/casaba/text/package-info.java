/** The protocol's messages and users' text, as the command and the HTTP API print them. */
@NullMarked
package dev.casaba.text;

import org.jspecify.annotations.NullMarked;

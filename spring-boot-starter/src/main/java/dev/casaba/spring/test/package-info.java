/** The test kit in a Spring test: see {@link dev.casaba.spring.test.CasabaTest}. */
@NullMarked
package dev.casaba.spring.test;

import org.jspecify.annotations.NullMarked;

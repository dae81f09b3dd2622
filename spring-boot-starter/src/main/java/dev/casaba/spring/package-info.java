/** Casaba in a Spring Boot application: start with {@link dev.casaba.spring.JobHandler}. */
@NullMarked
package dev.casaba.spring;

import org.jspecify.annotations.NullMarked;

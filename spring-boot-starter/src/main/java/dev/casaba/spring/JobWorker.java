package dev.casaba.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a {@link dev.casaba.worker.Worker} bean a pool on each of these queues, which cannot also
 * have {@link JobHandler} methods.
 *
 * <pre>
 * &#64;Bean
 * &#64;JobWorker(queue = "images")
 * Worker&lt;Images&gt; images() {
 *   return Worker.init(Images::connect).handle(RESIZE, Images::resize);
 * }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface JobWorker {
  /** The queues, which may hold {@code ${placeholders}}. */
  String[] queue();
}

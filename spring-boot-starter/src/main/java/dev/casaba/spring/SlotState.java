package dev.casaba.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a {@link JobHandler}'s parameter its slot's own instance of a prototype bean, such as a
 * connection or a browser.
 *
 * <p>A slot takes no job until it has made its instances, and tries again every 5 s if that fails.
 * It destroys them when it stops, and replaces them after a handler throws.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.PARAMETER)
public @interface SlotState {
  /** The bean's name, if several have the parameter's type. */
  String value() default "";
}

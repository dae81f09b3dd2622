package dev.casaba.spring.test;

import dev.casaba.testing.TestServer;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.AliasFor;
import org.springframework.test.context.TestPropertySource;

/**
 * A {@link SpringBootTest} whose application uses the test kit. Each test gets an empty server with
 * a clock of its own, and can take it as a {@link TestServer} parameter. It needs {@code
 * casaba-spring-boot-starter-server} among the tests' dependencies.
 *
 * <pre>
 * &#64;CasabaTest
 * class OrdersTest {
 *   &#64;Test
 *   void mailsAReceipt(&#64;Autowired Orders orders, TestServer server) {
 *     orders.place("melon");
 *     server.jobs(RECEIPT).assertEnqueued();
 *   }
 * }
 * </pre>
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@SpringBootTest
@TestPropertySource(properties = "casaba.embedded.enabled=false")
@Import(TestKitConfiguration.class)
@ExtendWith(TestKitExtension.class)
public @interface CasabaTest {
  /**
   * Whether the application's handlers run each job before its enqueue returns, as with {@link
   * TestServer#runInline}. If not, run them with {@link TestServer#drain} and {@link
   * dev.casaba.spring.CasabaWorkers#worker}.
   */
  boolean inline() default true;

  /** Properties for the test, as {@code key=value}. */
  @AliasFor(annotation = SpringBootTest.class)
  String[] properties() default {};
}

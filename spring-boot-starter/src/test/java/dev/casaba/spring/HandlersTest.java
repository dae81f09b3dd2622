package dev.casaba.spring;

import static dev.casaba.spring.Applications.ECHO;
import static dev.casaba.spring.Applications.EMBEDDED;
import static dev.casaba.spring.Applications.bean;
import static dev.casaba.support.Waits.PATIENCE;
import static dev.casaba.support.Waits.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.casaba.client.Casaba;
import dev.casaba.client.Codec;
import dev.casaba.client.Outcome;
import dev.casaba.client.Task;
import dev.casaba.v1.Payload;
import dev.casaba.worker.Chunk;
import dev.casaba.worker.JobContext;
import dev.casaba.worker.Worker;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;

class HandlersTest {
  @RegisterExtension final Applications applications = new Applications();

  record Item(String itemName, int count) {}

  abstract static class Base<T> {
    @JobHandler(task = "inherited")
    String inherited(T value) {
      return value.toString();
    }
  }

  static class Shapes extends Base<Item> {
    @JobHandler(task = "generic")
    List<Item> reversed(List<Item> items) {
      return List.of(items.get(1), items.get(0));
    }

    @JobHandler(task = "context")
    String context(JobContext<Item> job) {
      return job.task() + job.args().count();
    }

    @JobHandler(task = "both")
    int both(JobContext<?> job, int number) {
      return job.attempt() + number;
    }

    @JobHandler(task = "nothing")
    void nothing() {}

    @JobHandler(task = "bytes")
    byte[] bytes(byte[] bytes) {
      return new byte[] {bytes[1]};
    }

    @JobHandler(task = "throws")
    void fails() throws IOException {
      throw new IOException("no route");
    }

    @JobHandler(
        task = "${named}",
        queue = {"${where:here}", "there"})
    String queue(JobContext<Void> job) {
      return job.queue();
    }
  }

  @Test
  void aHandlerTakesArgumentsItsContextBothOrNothing() {
    Casaba casaba =
        applications.start(EMBEDDED, "named=placed", Shapes.class).getBean(Casaba.class);
    String item = "{\"itemName\":\"a\",\"count\":2}";
    String other = item.replace('2', '3');

    assertThat(call(casaba, "default", "generic", "[" + item + "," + other + "]"))
        .isEqualTo("[" + other + "," + item + "]");
    assertThat(call(casaba, "default", "inherited", item))
        .isEqualTo("\"Item[itemName=a, count=2]\"");
    assertThat(call(casaba, "default", "context", item)).isEqualTo("\"context2\"");
    assertThat(call(casaba, "default", "both", "4")).isEqualTo("5");
    assertThat(call(casaba, "default", "nothing", item)).isEqualTo("null");
    assertThat(call(casaba, "here", "placed", "null")).isEqualTo("\"here\"");
    assertThat(call(casaba, "there", "placed", "null")).isEqualTo("\"there\"");
    assertThat(
            casaba
                .queue("default")
                .call(Task.of("bytes", Codec.bytes(), Codec.bytes()), new byte[] {1, 2}, PATIENCE)
                .orElseThrow())
        .containsExactly(2);
    assertThatThrownBy(() -> call(casaba, "default", "throws", "null"))
        .hasMessageContaining("java.io.IOException: no route")
        .hasMessageNotContaining("InvocationTarget");
  }

  private static String call(Casaba casaba, String queue, String task, String json) {
    return casaba
        .queue(queue)
        .call(Task.raw(task), Payload.newBuilder().setJson(json).build(), PATIENCE)
        .orElseThrow()
        .getJson();
  }

  @Test
  void argumentsUseTheApplicationsMapperOfEitherJackson() {
    for (Object mapper :
        List.of(
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE),
            tools.jackson.databind.json.JsonMapper.builder()
                .propertyNamingStrategy(tools.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                .build())) {
      Casaba casaba =
          applications
              .start(EMBEDDED, "named=n", Shapes.class, bean("mapper", mapper))
              .getBean(Casaba.class);

      var job =
          casaba
              .queue("default")
              .async(Task.of("inherited", Item.class, String.class), new Item("a", 1));

      assertThat(result(job)).isEqualTo("Item[itemName=a, count=1]");
      assertThat(job.getWithPayloads().getArgs().getJson()).contains("item_name");
      assertThatThrownBy(() -> call(casaba, "default", "inherited", "[]"))
          .hasMessageContaining("cannot read JSON as " + Item.class.getName());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHandlerIsCalledThroughItsProxy(boolean ofClass) {
    var proxy = new ProxyFactory(new Greeter());
    proxy.setProxyTargetClass(ofClass);
    proxy.addAdvice(
        (MethodInterceptor)
            call ->
                call.getMethod().getName().equals("apply")
                    ? "advised " + call.proceed()
                    : call.proceed());

    Casaba casaba =
        applications.start(EMBEDDED, bean("greeter", proxy.getProxy())).getBean(Casaba.class);

    assertThat(result(casaba.async(ECHO.job("a")))).isEqualTo("advised hello a");
  }

  interface Greeting {
    String apply(String name);
  }

  static class Greeter implements Greeting {
    @Override
    @JobHandler(task = "echo")
    public String apply(String name) {
      return "hello " + name;
    }
  }

  @Lazy
  @Component("sleepy")
  static class Sleepy extends Applications.Echo {}

  @Test
  void aLazyBeanIsMadeForItsFirstJob() {
    var context =
        applications.start(EMBEDDED, Sleepy.class, "spring.main.lazy-initialization=true");
    assertThat(context.getBeanFactory().containsSingleton("sleepy")).isFalse();

    assertThat(result(context.getBean(Casaba.class).async(ECHO.job("a")))).isEqualTo("a");
  }

  static class Twin {
    @JobHandler(task = "echo", queue = "other")
    void second() {}
  }

  static class TwoArguments {
    @JobHandler(task = "t")
    void bad(String one, String two) {}
  }

  static class Mismatch {
    @JobHandler(task = "t")
    void bad(String one, JobContext<Item> job) {}
  }

  static class Futuristic {
    @JobHandler(task = "t")
    CompletableFuture<String> bad() {
      return new CompletableFuture<>();
    }
  }

  static class Elsewhere {
    @Async
    @JobHandler(task = "t")
    void bad() {}
  }

  static class Chunked {
    @JobHandler(task = "t")
    void bad(Chunk<String, String> chunk) {}
  }

  static class SharedState {
    @JobHandler(task = "t")
    void bad(@SlotState Casaba singleton) {}
  }

  static class CronWithArguments {
    @JobHandler(task = "t", cron = "@daily")
    void bad(String what) {}
  }

  static class BadCron {
    @JobHandler(task = "t", cron = "61 * * * *")
    void bad() {}
  }

  @Scope("request")
  static class OfARequest {
    @JobHandler(task = "t")
    void bad() {}
  }

  static class NoTask {
    @JobHandler(task = "")
    void bad() {}
  }

  static class Variable {
    @JobHandler(task = "t")
    <T> void bad(T value) {}
  }

  static class Final {
    @JobHandler(task = "t")
    public final void bad() {}
  }

  static Stream<Arguments> badHandlers() {
    return Stream.of(
        Arguments.of(TwoArguments.class, "several arguments"),
        Arguments.of(Mismatch.class, "both as"),
        Arguments.of(Futuristic.class, "asynchronous"),
        Arguments.of(Elsewhere.class, "asynchronous"),
        Arguments.of(Chunked.class, "handleChunks"),
        Arguments.of(SharedState.class, "prototype"),
        Arguments.of(CronWithArguments.class, "no arguments"),
        Arguments.of(BadCron.class, "61"),
        Arguments.of(OfARequest.class, "scope"),
        Arguments.of(NoTask.class, "needs a task"),
        Arguments.of(Variable.class, "type variable"));
  }

  @ParameterizedTest
  @MethodSource("badHandlers")
  void aHandlerThatCannotWorkStopsTheStart(Class<?> bean, String complaint) {
    assertThatThrownBy(() -> applications.start(EMBEDDED, bean))
        .hasStackTraceContaining(bean.getName() + ".bad")
        .hasStackTraceContaining(complaint);
  }

  @Test
  void aFinalMethodBehindAProxyAndTwoHandlersOfOneTaskStopTheStart() {
    assertThatThrownBy(
            () ->
                applications.start(
                    EMBEDDED, bean("proxy", new ProxyFactory(new Final()).getProxy())))
        .hasMessageContainingAll("Final.bad", "is final");
    assertThatThrownBy(() -> applications.start(EMBEDDED, Applications.Echo.class, Twin.class))
        .hasMessageContainingAll("Echo.echo", "Twin.second");
  }

  static class Browser implements AutoCloseable {
    static final AtomicInteger MADE = new AtomicInteger();
    static final List<Integer> CLOSED = new CopyOnWriteArrayList<>();
    final int number = MADE.incrementAndGet();

    String open(String page) {
      if (page.isEmpty()) {
        throw new IllegalStateException("crashed");
      }
      return page + number;
    }

    @Override
    public void close() {
      CLOSED.add(number);
    }
  }

  static class Stateful {
    @Bean
    @Scope("prototype")
    Browser browser() {
      return new Browser();
    }

    @JobHandler(task = "echo")
    String visit(@SlotState Browser browser, String page) {
      return browser.open(page);
    }

    @Bean
    @JobWorker(queue = "${counting:counts}")
    Worker<AtomicInteger> counter() {
      return Worker.init(AtomicInteger::new)
          .handle(ECHO, (count, text) -> text + count.incrementAndGet());
    }
  }

  @Test
  void aSlotKeepsItsStateUntilAHandlerThrows() {
    var context = applications.start(EMBEDDED, Stateful.class, "casaba.worker.slots=1");
    Casaba casaba = context.getBean(Casaba.class);

    assertThat(Stream.of("a", "b", "", "c"))
        .extracting(
            page ->
                casaba.call(ECHO.job(page), PATIENCE) instanceof Outcome.Succeeded<String> done
                    ? done.value()
                    : "failed")
        .containsExactly("a1", "b1", "failed", "c2");
    assertThat(Stream.of("a", "b"))
        .extracting(text -> result(casaba.async(ECHO.job(text).in("counts"))))
        .containsExactly("a1", "b2");
    context.close();
    assertThat(Browser.CLOSED).containsExactly(1, 2);
    assertThatThrownBy(() -> applications.start(EMBEDDED, Stateful.class, "counting=default"))
        .hasMessageContainingAll("'counter'", "Stateful.visit");
  }
}

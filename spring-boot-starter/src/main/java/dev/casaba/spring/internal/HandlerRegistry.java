package dev.casaba.spring.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.casaba.spring.JobWorker;
import dev.casaba.worker.JobInterceptor;
import dev.casaba.worker.Worker;
import dev.casaba.worker.WorkerListener;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanInitializationException;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * Gathers the handler methods and worker beans into one {@link Worker} for each queue, once all
 * singletons exist.
 */
public final class HandlerRegistry implements SmartInitializingSingleton {
  private static final Logger log = LoggerFactory.getLogger(HandlerRegistry.class);

  private final ConfigurableListableBeanFactory beans;
  private final Map<String, Worker<?>> workers = new TreeMap<>();
  private List<HandlerMethod> handlers = List.of();

  HandlerRegistry(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
  }

  @Override
  public void afterSingletonsInstantiated() {
    var scanner = new HandlerScanner(beans);
    handlers = scanner.scan();
    requireDistinctTasks();
    var byQueue = new TreeMap<String, List<HandlerMethod>>();
    for (HandlerMethod handler : handlers) {
      if (handler.task().isEmpty() || handler.queues().isEmpty() || handler.queues().contains("")) {
        throw handler.refusal("needs a task and a queue");
      }
      handler
          .queues()
          .forEach(queue -> byQueue.computeIfAbsent(queue, none -> new ArrayList<>()).add(handler));
    }
    var owners = new HashMap<String, String>();
    byQueue.forEach(
        (queue, methods) -> {
          owners.put(queue, "the @JobHandler " + methods.get(0));
          add(queue, workerOf(methods));
        });
    addWorkerBeans(scanner, owners);
  }

  private void requireDistinctTasks() {
    var byTask = new HashMap<String, HandlerMethod>();
    for (HandlerMethod handler : handlers) {
      HandlerMethod other = byTask.putIfAbsent(handler.task(), handler);
      if (other != null) {
        throw handler.refusal(
            "in bean '%s' handles the task '%s', and so does %s in bean '%s'"
                .formatted(handler.bean(), handler.task(), other, other.bean()));
      }
    }
  }

  private Worker<SlotBeans> workerOf(List<HandlerMethod> methods) {
    var state = new LinkedHashSet<String>();
    Worker<SlotBeans> worker = Worker.init(() -> new SlotBeans(beans, state));
    for (HandlerMethod handler : methods) {
      requireScopeOfAnyThread(handler);
      var signature = new HandlerSignature(handler, beans);
      state.addAll(signature.slotBeans());
      // A bean that does not exist yet may get a proxy later, so each call looks again.
      handler.invocableOn(
          requireNonNullElse(beans.getType(handler.bean(), false), handler.beanType()));
      worker =
          worker.handleJob(
              signature.task(), (slot, job) -> invoke(handler, signature.arguments(slot, job)));
    }
    return worker.reinitializeOnError(!state.isEmpty());
  }

  private void requireScopeOfAnyThread(HandlerMethod handler) {
    for (String bean :
        List.of(handler.bean(), ScopedProxyUtils.getTargetBeanName(handler.bean()))) {
      String scope =
          beans.containsBeanDefinition(bean) ? beans.getBeanDefinition(bean).getScope() : "";
      if ("request".equals(scope) || "session".equals(scope)) {
        throw handler.refusal(
            "is in a bean of the scope '" + scope + "', and a job has no " + scope);
      }
    }
  }

  private @Nullable Object invoke(HandlerMethod handler, @Nullable Object[] arguments)
      throws Exception {
    Object bean = beans.getBean(handler.bean());
    try {
      return handler.invocableOn(bean.getClass()).invoke(bean, arguments);
    } catch (InvocationTargetException e) {
      ReflectionUtils.rethrowException(e.getTargetException());
      throw e;
    }
  }

  private void addWorkerBeans(HandlerScanner scanner, Map<String, String> owners) {
    for (String bean : beans.getBeanNamesForAnnotation(JobWorker.class)) {
      if (!(beans.getBean(bean) instanceof Worker<?> worker)) {
        throw new BeanInitializationException("The @JobWorker bean '" + bean + "' is not a Worker");
      }
      for (String named :
          requireNonNull(beans.findAnnotationOnBean(bean, JobWorker.class)).queue()) {
        String queue = scanner.resolve(named);
        String other = owners.put(queue, "the @JobWorker bean '" + bean + "'");
        if (other != null) {
          throw new BeanInitializationException(
              "The queue '%s' has the @JobWorker bean '%s' and also %s, but a queue's slots share one worker"
                  .formatted(queue, bean, other));
        }
        add(queue, worker);
      }
    }
    Stream.of(beans.getBeanNamesForType(Worker.class, true, false))
        .filter(bean -> beans.findAnnotationOnBean(bean, JobWorker.class) == null)
        .forEach(
            bean -> log.info("The Worker bean '{}' gets no pool, as it has no @JobWorker", bean));
  }

  private void add(String queue, Worker<?> plain) {
    Worker<?> worker = plain;
    for (JobInterceptor interceptor :
        beans.getBeanProvider(JobInterceptor.class).orderedStream().toList()) {
      worker = worker.intercept(interceptor);
    }
    for (WorkerListener listener :
        beans.getBeanProvider(WorkerListener.class).orderedStream().toList()) {
      worker = worker.listen(listener);
    }
    workers.put(queue, worker);
  }

  public Set<String> queues() {
    return Collections.unmodifiableSet(workers.keySet());
  }

  public Worker<?> worker(String queue) {
    Worker<?> worker = workers.get(queue);
    if (worker == null) {
      throw new IllegalArgumentException(
          "the queue '" + queue + "' has no handler; those that have are " + queues());
    }
    return worker;
  }

  List<HandlerMethod> scheduled() {
    return handlers.stream().filter(handler -> !handler.cron().isEmpty()).toList();
  }
}

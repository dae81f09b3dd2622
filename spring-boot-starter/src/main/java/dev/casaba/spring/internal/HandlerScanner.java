package dev.casaba.spring.internal;

import static java.util.Objects.requireNonNullElse;

import dev.casaba.spring.JobHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** Finds {@link JobHandler} methods by the beans' types, and creates no bean. */
record HandlerScanner(ConfigurableListableBeanFactory beans) {
  List<HandlerMethod> scan() {
    var found = new ArrayList<HandlerMethod>();
    for (String bean : beans.getBeanNamesForType(Object.class, true, false)) {
      Class<?> type = ScopedProxyUtils.isScopedTarget(bean) ? null : targetType(bean);
      if (type != null && AnnotationUtils.isCandidateClass(type, JobHandler.class)) {
        handlersOf(type)
            .forEach(
                (method, annotation) ->
                    found.add(HandlerMethod.of(bean, type, method, annotation, this::resolve)));
      }
    }
    return found;
  }

  String resolve(String text) {
    return requireNonNullElse(beans.resolveEmbeddedValue(text), "");
  }

  private @Nullable Class<?> targetType(String bean) {
    String scoped = ScopedProxyUtils.getTargetBeanName(bean);
    String target = beans.containsBeanDefinition(scoped) ? scoped : bean;
    Object singleton = beans.isFactoryBean(target) ? null : beans.getSingleton(target);
    Class<?> type =
        singleton != null
            ? AopProxyUtils.ultimateTargetClass(singleton)
            : beans.getType(target, false);
    return type == null ? null : ClassUtils.getUserClass(type);
  }

  private static Map<Method, JobHandler> handlersOf(Class<?> type) {
    MethodIntrospector.MetadataLookup<JobHandler> lookup =
        method -> AnnotatedElementUtils.findMergedAnnotation(method, JobHandler.class);
    try {
      return MethodIntrospector.selectMethods(type, lookup);
    } catch (IllegalStateException e) {
      // A library's bean may have methods that name classes which the application lacks.
      if (e.getCause() instanceof LinkageError) {
        return Map.of();
      }
      throw e;
    }
  }
}

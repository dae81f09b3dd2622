package dev.casaba.web.http;

import org.jspecify.annotations.Nullable;

/** The headers of a request. Their names are compared without regard to case. */
public interface Headers {
  @Nullable String getFirst(String name);
}

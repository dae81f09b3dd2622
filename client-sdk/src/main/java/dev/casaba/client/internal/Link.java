package dev.casaba.client.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.casaba.client.Codec;
import dev.casaba.client.JsonFormat;
import org.jspecify.annotations.Nullable;

/** What a client shares with the workers that are started from it. Pass it to codecs. */
public final class Link implements Codec.Context {
  private final Servers servers;
  private final @Nullable ObjectMapper mapper;
  private final @Nullable JsonFormat json;

  public Link(Servers servers, @Nullable ObjectMapper mapper, @Nullable JsonFormat json) {
    this.servers = servers;
    this.mapper = mapper;
    this.json = json;
  }

  public Servers servers() {
    return servers;
  }

  @Override
  public ObjectMapper mapper() {
    return mapper != null ? mapper : DefaultMapper.INSTANCE;
  }

  @Override
  public JsonFormat json() {
    return json != null ? json : Codec.Context.super.json();
  }
}

package dev.casaba.model;

/** What operators know a worker by. It outlives the worker's session. */
public record WorkerName(long id, String queue, String host, String name) {}

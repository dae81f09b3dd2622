import type { JobSpec } from "../generated/index.js";
import { millisecondsOf, type Time, word } from "../wire.js";

/** A job as a call of Casaba's SQL function, with numbered parameters. */
export function statement(spec: JobSpec, schema: string): [text: string, values: unknown[]] {
  if (spec.dependsOn?.length || spec.label || spec.runRegardless) {
    throw new TypeError("a job that is enqueued in a transaction cannot have dependencies or a label");
  }
  const length = (time: unknown) => (time ? `${millisecondsOf(time as Time)} milliseconds` : undefined);
  const date = (time: unknown) => (time ? new Date(millisecondsOf(time as Time)).toISOString() : undefined);
  const unique = spec.unique;
  const all: [name: string, type: string, value: unknown][] = [
    ["queue", "text", spec.queue],
    ["task", "text", spec.task],
    ["args", "text::json", spec.args?.json],
    ["binary_args", "bytea", spec.args?.binary],
    ["priority", "int", spec.priority],
    ["delay", "text::interval", length(spec.delay)],
    ["due_time", "text::timestamptz", date(spec.dueTime)],
    ["expire_after", "text::interval", length(spec.expireAfter)],
    ["expire_time", "text::timestamptz", date(spec.expireTime)],
    ["max_attempts", "int", spec.maxAttempts],
    ["timeout", "text::interval", length(spec.timeout)],
    ["name", "text", spec.name || undefined],
    ["key", "text", spec.key || undefined],
    ["tags", "text[]", spec.tags],
    ["metadata", "text::jsonb", JSON.stringify(spec.metadata)],
    ["stateless", "boolean", spec.stateless],
    ["unique_by", "text[]", unique ? (unique.argKeys ?? []) : undefined],
    ["unique_for", "text::interval", length(unique?.period)],
    ["unique_from_due_time", "boolean", unique?.periodFromDueTime],
    ["unique_states", "text[]", unique?.states?.map((state) => word(state, "JOB_STATE_"))],
    ["on_conflict", "text", unique?.onConflict ? word(unique.onConflict, "ON_CONFLICT_") : undefined],
    ["replace", "text[]", unique?.replace?.map((field) => word(field, "REPLACE_FIELD_"))],
  ];
  const given = all.filter(([, , value]) => value !== undefined);
  const parameters = given.map(([name, type], index) => `${name} => $${index + 1}::${type}`);
  return [
    `SELECT "${schema.replaceAll('"', '""')}".enqueue(${parameters.join(", ")}) AS id`,
    given.map(([, , value]) => value),
  ];
}

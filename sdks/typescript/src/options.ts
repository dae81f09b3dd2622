import type { JobFilter, JobSpec, Uniqueness as UniquenessMessage } from "./generated/index.js";
import { constant, duration, timestamp } from "./wire.js";

const states = ["scheduled", "blocked", "ready", "running", "retrying", "succeeded", "failed", "cancelled"] as const;
const fields = ["args", "dueTime", "priority", "maxAttempts", "timeout", "tags", "metadata"] as const;

export type JobState = (typeof states)[number];

/** When a job counts as a duplicate, and what then happens. A job without a name gets one from its arguments. */
export interface Uniqueness {
  /** The top-level keys of the arguments that make the name. Default: all. */
  by?: string[];
  /** Keeps the name taken for this long, even after the job has ended. */
  period?: number;
  periodFromDueTime?: boolean;
  /** In which states a job holds its name. Default: the unfinished ones. */
  states?: JobState[];
  onConflict?: "return" | "reject" | "replace";
  /** What "replace" overwrites. Default: the arguments and the due time. */
  replace?: (typeof fields)[number][];
}

/** How a job is to be run. What is left out follows the task, and then the queue. Lengths of time are in milliseconds. */
export interface JobOptions {
  queue?: string;
  /** 0 to 9, and 0 runs first. Default 5. */
  priority?: number;
  delay?: number;
  dueTime?: Date;
  expireAfter?: number;
  expireTime?: Date;
  /** 0 allows any number. */
  maxAttempts?: number;
  runTimeout?: number;
  name?: string;
  unique?: Uniqueness;
  /** Groups jobs, for ordering or for a limit per key. */
  key?: string;
  tags?: string[];
  metadata?: Record<string, string>;
  stateless?: boolean;
  /** By which other jobs of the same batch wait for this one. */
  label?: string;
  /** Labels of the jobs to wait for. */
  after?: string[];
  /** Ids of stored jobs to wait for. */
  afterJobs?: string[];
  runRegardless?: boolean;
}

/** Which jobs. All that is given must hold. */
export interface Filter {
  queue?: string;
  states?: JobState[];
  task?: string;
  name?: string;
  key?: string;
  tags?: string[];
  groupId?: string;
  since?: Date;
  until?: Date;
  /** An expression in CEL, such as `args.width > 64`. */
  where?: string;
}

type Converters<From, To> = { [Name in keyof From]-?: (value: NonNullable<From[Name]>, earlier: To) => To };

function convert<From extends object, To extends object>(
  given: From,
  converters: Converters<From, To>,
  base: To,
  what: string,
): To {
  const result = { ...base };
  for (const name of Object.keys(given) as (keyof From & string)[]) {
    if (!Object.hasOwn(converters, name))
      throw new TypeError(`there is no ${what} ${name}; expected one of ${Object.keys(converters).join(", ")}`);
    const value = given[name];
    if (value !== undefined && value !== null) Object.assign(result, converters[name](value, result));
  }
  return result;
}

/** Protobuf would round it or wrap it around. */
function whole(value: number): number {
  if (value !== (value | 0)) throw new RangeError(`expected a whole number, but got ${value}`);
  return value;
}

/** Protobuf would drop a number, and spell out the letters of a string in place of a list. */
function texts(values: string[]): string[] {
  if (!Array.isArray(values)) throw new TypeError(`expected an array, but got ${values}`);
  return values.map(text);
}

function text(value: string): string {
  if (typeof value !== "string") throw new TypeError(`expected a string, but got ${value}`);
  return value;
}

const uniqueness: Converters<Uniqueness, UniquenessMessage> = {
  by: (keys) => ({ argKeys: texts(keys) }),
  period: (length) => ({ period: duration(length) }),
  periodFromDueTime: (periodFromDueTime) => ({ periodFromDueTime }),
  states: (some) => ({ states: some.map((state) => constant(state, "JOB_STATE_", states)) }),
  onConflict: (rule) => ({ onConflict: constant(rule, "ON_CONFLICT_", ["return", "reject", "replace"]) }),
  replace: (some) => ({ replace: some.map((field) => constant(field, "REPLACE_FIELD_", fields)) }),
};

const job: Converters<JobOptions, JobSpec> = {
  queue: (queue) => ({ queue: text(queue) }),
  priority: (priority) => ({ priority: whole(priority) }),
  delay: (length) => ({ delay: duration(length), dueTime: null }),
  dueTime: (date) => ({ dueTime: timestamp(date), delay: null }),
  expireAfter: (length) => ({ expireAfter: duration(length), expireTime: null }),
  expireTime: (date) => ({ expireTime: timestamp(date), expireAfter: null }),
  maxAttempts: (attempts) => ({ maxAttempts: whole(attempts) }),
  runTimeout: (length) => ({ timeout: duration(length) }),
  name: (name) => ({ name: text(name) }),
  unique: (rules) => ({ unique: convert(rules, uniqueness, {}, "rule") }),
  key: (key) => ({ key: text(key) }),
  tags: (tags, earlier) => ({ tags: [...(earlier.tags ?? []), ...texts(tags)] }),
  metadata: (metadata, earlier) => ({ metadata: { ...earlier.metadata, ...metadata } }),
  stateless: (stateless) => ({ stateless }),
  label: (label) => ({ label: text(label) }),
  after: (labels, earlier) => ({
    dependsOn: [...(earlier.dependsOn ?? []), ...texts(labels).map((label) => ({ label }))],
  }),
  afterJobs: (ids, earlier) => ({
    dependsOn: [...(earlier.dependsOn ?? []), ...texts(ids).map((jobId) => ({ jobId }))],
  }),
  runRegardless: (runRegardless) => ({ runRegardless }),
};

/** Lays the options over those that the job has. Tags, metadata and dependencies add up. */
export function withOptions(spec: JobSpec, options: JobOptions): JobSpec {
  if (options.delay !== undefined && options.dueTime) throw new TypeError("give delay or dueTime, not both");
  if (options.expireAfter !== undefined && options.expireTime)
    throw new TypeError("give expireAfter or expireTime, not both");
  return convert(options, job, spec, "job option");
}

const filter: Converters<Filter, JobFilter> = {
  queue: (queue) => ({ queue }),
  states: (some) => ({ states: some.map((state) => constant(state, "JOB_STATE_", states)) }),
  task: (task) => ({ task }),
  name: (name) => ({ name }),
  key: (key) => ({ key }),
  tags: (tags) => ({ tags: texts(tags) }),
  groupId: (groupId) => ({ groupId }),
  since: (date) => ({ enqueuedSince: timestamp(date) }),
  until: (date) => ({ enqueuedUntil: timestamp(date) }),
  where: (where) => ({ where }),
};

export function toFilter(conditions: Filter): JobFilter {
  for (const [name, value] of Object.entries(conditions)) {
    // To ignore it would widen the filter, perhaps that of a move.
    if (!value) throw new TypeError(`the filter ${name} is empty`);
  }
  return convert(conditions, filter, {}, "filter");
}

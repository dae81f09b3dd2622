import type { JobSpec } from "./generated/index.js";
import { decode, encode } from "./json.js";
import { type JobOptions, withOptions } from "./options.js";
import { check, type Schema } from "./schema.js";

export interface TaskOptions<ArgsIn, Args, ResultIn, Result> extends JobOptions {
  /** Checks the arguments when a job is enqueued, and again before its handler runs. */
  args?: Schema<ArgsIn, Args>;
  /** Checks what a handler returns, and what a caller reads. */
  result?: Schema<ResultIn, Result>;
}

/**
 * Defines a task for callers and workers to share. Stored jobs know it by its name, so keep that stable.
 * Its types come from its schemas, or are given as in `task<Args, Result>("name")`.
 */
export function task<ArgsIn = unknown, Result = unknown, Args = ArgsIn, ResultIn = Result>(
  name: string,
  options: TaskOptions<ArgsIn, Args, ResultIn, Result> = {},
): Task<ArgsIn, Result, Args, ResultIn> {
  return new Task(name, options);
}

/** A name with the types of its arguments and result. Those marked `In` are as they travel, before their schemas. */
export class Task<ArgsIn = unknown, Result = unknown, Args = ArgsIn, ResultIn = Result> {
  readonly queue: string;
  readonly args: Schema<ArgsIn, Args> | undefined;
  readonly result: Schema<ResultIn, Result> | undefined;
  readonly #defaults: JobSpec;

  /** @internal */
  constructor(
    readonly name: string,
    { args, result, ...defaults }: TaskOptions<ArgsIn, Args, ResultIn, Result>,
  ) {
    if (typeof name !== "string" || !name) throw new TypeError("a task needs a name");
    this.queue = defaults.queue ?? "default";
    this.args = args;
    this.result = result;
    this.#defaults = withOptions({ queue: this.queue, task: name }, defaults);
  }

  /** A job with these arguments, to give to a client. */
  job(args: ArgsIn, options: JobOptions = {}): NewJob<Result> {
    return new NewJob(withOptions({ ...this.#defaults, args: encode(args) }, options), this.args, this.result);
  }
}

/** A job that is ready to be enqueued. */
export class NewJob<Result = unknown> {
  readonly #spec: JobSpec;
  readonly #args: Schema | undefined;
  readonly result: Schema<unknown, Result> | undefined;

  /** @internal */
  constructor(spec: JobSpec, args: Schema | undefined, result: Schema<unknown, Result> | undefined) {
    this.#spec = spec;
    this.#args = args;
    this.result = result;
  }

  /** @internal The arguments are checked as the worker will read them: a Date, for one, has become a string by then. */
  static async specOf(job: NewJob): Promise<JobSpec> {
    if (!(job instanceof NewJob)) throw new TypeError("expected a job, as from myTask.job(...)");
    if (job.#args)
      await check(
        job.#args,
        decode(job.#spec.args ?? null),
        `the arguments of ${job.#spec.task} do not fit, once they are JSON:`,
      );
    return job.#spec;
  }
}

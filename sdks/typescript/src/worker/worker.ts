import type { Client } from "../client/client.js";
import type { Schema } from "../schema.js";
import type { Task } from "../task.js";
import type { JobContext } from "./context.js";
import { Pool } from "./pool.js";

export type Handler<Args, Result, State> = (args: Args, job: JobContext<State>) => Result | Promise<Result>;

/** Times are in milliseconds. */
export interface WorkerOptions<State> {
  /** Default: that of its tasks. */
  queue?: string;
  /** How many jobs run at once. Default 10. */
  slots?: number;
  /** Makes a slot's state, such as a connection. The slot takes no job until that has succeeded. */
  init?: () => State | Promise<State>;
  /** Closes a slot's state. */
  close?: (state: State) => unknown;
  /** The wait between tries of a failing init. Default 5 s. */
  initRetry?: number;
  /** Whether a slot makes its state anew after its handler throws. Default true. */
  reinitializeOnError?: boolean;
  /** How long running jobs get to finish when the pool stops. Default 10 s. */
  shutdownGrace?: number;
  /** What operators see. Default: the process id. */
  name?: string;
  host?: string;
  /** Hears of failed handlers, failed inits and lost connections. Default: the console. */
  logger?: Pick<Console, "warn">;
}

/** @internal */
export interface Route<State> {
  args: Schema | undefined;
  result: Schema | undefined;
  handler: Handler<never, unknown, State>;
}

/** How to run one queue's jobs. */
export class Worker<State = undefined> {
  readonly #options: WorkerOptions<State>;
  readonly #routes = new Map<string, Route<State>>();
  readonly #queues = new Set<string>();

  constructor(options: WorkerOptions<State> = {}) {
    if (typeof options !== "object") throw new TypeError('expected options, as in new Worker({ queue: "mail" })');
    this.#options = options;
  }

  /** Adds a task's handler. A job of a task that has none is put back for another worker. */
  handle<ArgsIn, Result, Args, ResultIn>(
    task: Task<ArgsIn, Result, Args, ResultIn>,
    handler: Handler<Args, NoInfer<ResultIn>, State>,
  ): this {
    if (this.#routes.has(task.name)) throw new Error(`the task ${task.name} already has a handler`);
    this.#routes.set(task.name, { args: task.args, result: task.result, handler });
    this.#queues.add(task.queue);
    return this;
  }

  /** Starts a pool, which keeps the process alive until it is stopped. */
  start(client: Client): Pool {
    const [queue, other] = this.#options.queue ? [this.#options.queue] : this.#queues;
    if (!queue || this.#routes.size === 0) throw new Error("the worker handles no task");
    if (other)
      throw new Error(
        `a worker has one queue, but its tasks have ${[...this.#queues].join(" and ")}; give it a queue, or make a worker for each`,
      );
    return new Pool(
      client.settings,
      queue,
      this.#options as WorkerOptions<unknown>,
      new Map(this.#routes as Map<string, Route<unknown>>),
    );
  }

  /** Runs a pool until SIGINT or SIGTERM, and then stops it gracefully. A second signal ends the process at once. */
  async run(client: Client): Promise<void> {
    const pool = this.start(client);
    const stop = () => void pool.stop().catch(() => {});
    process.once("SIGINT", stop).once("SIGTERM", stop);
    try {
      await pool.stopped;
    } finally {
      process.off("SIGINT", stop).off("SIGTERM", stop);
    }
  }
}

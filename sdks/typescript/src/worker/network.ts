// The pools' side of the thread that runs their sessions. It lives, and keeps the process alive, while there is a pool.
import { Worker } from "node:worker_threads";
import { batching, type ToPool, type ToSession } from "./messages.js";

type WithoutPool<Message> = Message extends unknown ? Omit<Message, "pool"> : never;

const listeners = new Map<number, (message: ToPool) => void>();
let thread: Worker | undefined;
let pools = 0;

export function openSession(listener: (message: ToPool) => void): (message: WithoutPool<ToSession>) => void {
  const pool = ++pools;
  listeners.set(pool, listener);
  thread ??= start();
  return (message) => post(Object.assign(message, { pool }));
}

// oxlint-disable-next-line unicorn/require-post-message-target-origin
const { send: post, flush } = batching<ToSession>((messages) => thread?.postMessage(messages), process.nextTick);

/** Sends what has gathered now, since a handler that is about to begin may block this thread for long. */
export const flushSessions = flush;

/** Nothing listens for its errors, so a fault in it ends the process, whose jobs then run elsewhere. */
function start(): Worker {
  const started = new Worker(new URL("./network-thread.js", import.meta.url), { execArgv: [], name: "casaba" });
  return started.on("message", (messages: ToPool[]) => {
    for (const message of messages) {
      listeners.get(message.pool)?.(message);
      if (message.type === "left") listeners.delete(message.pool);
    }
    if (listeners.size === 0) {
      thread = undefined;
      void started.terminate();
    }
  });
}

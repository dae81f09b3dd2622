// Runs the sessions of all pools of a process. On a thread of its own, it keeps their jobs while a handler blocks the event loop.
import { parentPort } from "node:worker_threads";
import { batching, type ToPool, type ToSession } from "./messages.js";
import { Session } from "./session.js";

const sessions = new Map<number, Session>();
// oxlint-disable-next-line unicorn/require-post-message-target-origin
const { send: post } = batching<ToPool>((messages) => parentPort?.postMessage(messages), setImmediate);

parentPort?.on("message", (messages: ToSession[]) => {
  const touched = new Set<Session | undefined>();
  for (const message of messages) {
    const { pool } = message;
    if (message.type === "open") {
      sessions.set(
        pool,
        new Session(message.settings, message.hello, {
          response: (response) => post({ pool, type: "response", response }),
          disconnected: (text) => post({ pool, type: "disconnected", message: text }),
          refused: (error) =>
            post({ pool, type: "refused", message: error.message, code: error.code, reason: error.reason }),
          left: (isConfirmed) => {
            sessions.delete(pool);
            post({ pool, type: "left", isConfirmed });
          },
        }),
      );
    } else if (message.type === "send") {
      sessions.get(pool)?.send(message.request);
    } else {
      sessions.get(pool)?.leave();
    }
    touched.add(sessions.get(pool));
  }
  for (const session of touched) session?.flush();
});

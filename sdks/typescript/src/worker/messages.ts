// What a pool and its session say to each other. They are on different threads, and each message is a list of these.
import type { Settings } from "../client/settings.js";
import type { ErrorCode } from "../errors.js";
import type { Hello, WorkRequest, WorkResponse__Output } from "../generated/index.js";

export type ToSession = { pool: number } & (
  { type: "open"; settings: Settings; hello: Hello } | { type: "send"; request: WorkRequest } | { type: "leave" }
);

export type ToPool = { pool: number } & (
  | { type: "response"; response: WorkResponse__Output }
  | { type: "disconnected"; message: string }
  | { type: "refused"; message: string; code: ErrorCode; reason: string }
  | { type: "left"; isConfirmed: boolean }
);

/** Gathers messages until `schedule` calls back, or until they are flushed. */
export function batching<Message>(post: (messages: Message[]) => void, schedule: (flush: () => void) => void) {
  const waiting: Message[] = [];
  const flush = (): void => {
    if (waiting.length > 0) post(waiting.splice(0));
  };
  const send = (message: Message): void => {
    if (waiting.push(message) === 1) schedule(flush);
  };
  return { send, flush };
}

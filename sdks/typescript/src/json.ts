// JSON in which no number changes silently: an integer that a number cannot hold exactly is a bigint.
import { randomUUID } from "node:crypto";
import { CodecError, messageOf } from "./errors.js";
import type { Payload, Payload__Output } from "./generated/index.js";

const LIMIT = 3 * 1024 * 1024;

/** Stands before the digits of a bigint while it passes through JSON as a string. */
const mark = `bigint-${randomUUID()}:`;
const marked = new RegExp(`"${mark}(-?\\d+)"`, "g");

/** Bytes are a binary payload. All else is JSON. */
export function encode(value: unknown): Payload {
  return value instanceof Uint8Array ? { binary: Buffer.from(value) } : { json: stringify(value) };
}

/** For a worker, whose oversized message would take other jobs' answers with it. */
export function encodeWithinLimit(value: unknown): Payload {
  const payload = encode(value);
  const size = Buffer.byteLength(payload.json ?? payload.binary ?? "");
  if (size > LIMIT) throw new CodecError(`it is ${size} bytes, past the limit of ${LIMIT}`);
  return payload;
}

export function decode(payload: Payload | Payload__Output | null): unknown {
  if (payload?.binary === undefined) return parse(payload?.json ?? "null");
  return Buffer.from(payload.binary);
}

function stringify(value: unknown): string {
  let hasBigint = false;
  try {
    const text = JSON.stringify(value, (key, each: unknown) => {
      if (typeof each === "bigint") {
        hasBigint = true;
        return mark + each;
      }
      if ((typeof each === "number" && !Number.isFinite(each)) || each instanceof Map || each instanceof Set) {
        throw new TypeError(`${key || "the value"} is ${each}, which JSON cannot hold`);
      }
      return each;
    });
    return hasBigint ? text.replace(marked, "$1") : (text ?? "null");
  } catch (error) {
    throw new CodecError(`cannot write JSON: ${messageOf(error)}`, { cause: error });
  }
}

function parse(text: string): unknown {
  if (!/(?:^|[\s:,[-])\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(markLargeIntegers(text), (_, each: unknown) =>
    typeof each === "string" && each.startsWith(mark) ? BigInt(each.slice(mark.length)) : each,
  );
}

/** Goes token by token, as a pattern for whole strings would overflow the stack on a long one. */
function markLargeIntegers(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token;
  });
}

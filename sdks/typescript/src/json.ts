// JSON in which no number changes silently: an integer that a number cannot hold exactly is a bigint.
import { randomUUID } from "node:crypto";
import { inspect } from "node:util";
import { CodecError, messageOf } from "./errors.js";
import type { Payload, Payload__Output } from "./generated/index.js";

const LIMIT = 3 * 1024 * 1024;

/** Stands before the digits of a large integer while it passes through JSON as a string. */
const mark = `bigint-${randomUUID()}:`;
const marked = new RegExp(`"${mark}([-+.e\\d]+)"`, "g");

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
  let hasMarks = false;
  try {
    const text = JSON.stringify(value, function (this: Record<string, unknown>, key, each: unknown) {
      if (wouldBeLost(this[key]))
        throw new TypeError(
          `${key || "the value"} is ${inspect(this[key], { depth: -1 }).slice(0, 80)}, which JSON cannot hold`,
        );
      const isLargeNumber = Number.isInteger(each) && !Number.isSafeInteger(each);
      if (!isLargeNumber && typeof each !== "bigint") return each;
      hasMarks = true;
      // With an exponent, it is read back as a number.
      return mark + (isLargeNumber ? (each as number).toExponential() : each);
    });
    return hasMarks ? text.replace(marked, "$1") : (text ?? "null");
  } catch (error) {
    throw new CodecError(`cannot write JSON: ${messageOf(error)}`, { cause: error });
  }
}

function wouldBeLost(value: unknown): boolean {
  if (typeof value !== "object") return typeof value === "number" && !Number.isFinite(value);
  if (value instanceof Date) return Number.isNaN(value.getTime());
  if (ArrayBuffer.isView(value)) return true;
  return [Map, Set, ArrayBuffer, Promise, Error, RegExp].some((kind) => value instanceof kind && !("toJSON" in value));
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

// Times, enums and text, between JavaScript and the protocol.

const CENTURY = 36_525 * 86_400_000;

export interface Time {
  seconds: number;
  nanos: number;
}

export function duration(milliseconds: number): Time {
  if (typeof milliseconds !== "number" || !(milliseconds >= 0 && milliseconds <= CENTURY)) {
    throw new RangeError(`a length of time must be 0 to 100 years, in milliseconds, but was ${milliseconds}`);
  }
  return { seconds: Math.floor(milliseconds / 1000), nanos: Math.floor((milliseconds % 1000) * 1e6) };
}

/** For a wait that a handler has computed, where an error would cost the job. */
export function clamped(milliseconds: number): Time {
  return duration(Math.min(Math.max(milliseconds, 0) || 0, CENTURY));
}

export function timestamp(date: Date): Time {
  const milliseconds = date.getTime();
  if (!(milliseconds >= 0)) throw new RangeError(`expected a time after 1970, but got ${date}`);
  return { seconds: Math.floor(milliseconds / 1000), nanos: (milliseconds % 1000) * 1e6 };
}

export function millisecondsOf(time: Time | null): number {
  return time ? time.seconds * 1000 + time.nanos / 1e6 : 0;
}

/** An enum's value in lower case. A newer server may send a number that has no name here. */
export function word<Word extends string>(constant: string | number, prefix: string): Word {
  return (typeof constant === "string" ? constant.slice(prefix.length).toLowerCase() : "unknown") as Word;
}

export function constant<Constant>(text: string, prefix: string, known: readonly string[]): Constant {
  if (!known.includes(text)) throw new TypeError(`expected one of ${known.join(", ")}, but got ${text}`);
  return (prefix + text.replace(/[A-Z]/g, "_$&").toUpperCase()) as Constant;
}

/** At most about so many bytes, and valid as UTF-8. */
export function cut(text: string, bytes: number): string {
  return Buffer.from(text.slice(0, bytes)).toString("utf8", 0, bytes - 3);
}

import { CodecError } from "./errors.js";

type Checked<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | {
      readonly issues: ReadonlyArray<{
        readonly message: string;
        readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
      }>;
    };

/** A Standard Schema, as Zod, Valibot and ArkType make. Its input is what travels, and its output is what is read. */
export interface Schema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Checked<Output> | Promise<Checked<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

export async function check<Output>(
  schema: Schema<unknown, Output> | undefined,
  value: unknown,
  subject: string,
): Promise<Output> {
  if (!schema) return value as Output;
  let checked = await schema["~standard"].validate(value);
  // JSON has only null for the undefined of a schema of nothing.
  if (checked.issues && value === null) checked = await schema["~standard"].validate(undefined);
  if (!checked.issues) return checked.value;
  const issues = checked.issues.slice(0, 5).map(({ message, path = [] }) => {
    const place = path.map((part) => String(typeof part === "object" ? part.key : part)).join(".");
    return place ? `${place}: ${message}` : message;
  });
  throw new CodecError(`${subject} ${issues.join("; ")}`);
}

import { inspect } from "node:util";
import { status, type ServiceError } from "@grpc/grpc-js";
import type { CallError__Output } from "./generated/index.js";

/** What kind of failure a call met. After "unavailable" it may have taken effect. */
export type ErrorCode =
  "invalid" | "not_found" | "conflict" | "access_denied" | "overloaded" | "unavailable" | "unimplemented" | "internal";

/** A call failed. */
export class CasabaError extends Error {
  override name = "CasabaError";

  /** @param reason as in error.proto, such as "QUEUE_STOPPED", or empty */
  constructor(
    message: string,
    readonly code: ErrorCode,
    readonly reason = "",
  ) {
    super(message);
  }
}

/** A job gave no result. If it is "pending", the time has passed and the job goes on. */
export class JobError extends Error {
  override name = "JobError";

  constructor(
    message: string,
    readonly jobId: string,
    readonly status: "failed" | "cancelled" | "pending" | "not_found",
  ) {
    super(message);
  }
}

/** A value cannot be written as JSON, or does not fit its schema. */
export class CodecError extends Error {
  override name = "CodecError";
}

const codes: Partial<Record<number, ErrorCode>> = {
  [status.INVALID_ARGUMENT]: "invalid",
  [status.NOT_FOUND]: "not_found",
  [status.ALREADY_EXISTS]: "conflict",
  [status.FAILED_PRECONDITION]: "conflict",
  [status.UNAUTHENTICATED]: "access_denied",
  [status.PERMISSION_DENIED]: "access_denied",
  [status.RESOURCE_EXHAUSTED]: "overloaded",
  [status.UNAVAILABLE]: "unavailable",
  [status.DEADLINE_EXCEEDED]: "unavailable",
  [status.CANCELLED]: "unavailable",
  [status.UNIMPLEMENTED]: "unimplemented",
};

export function fromStatus(error: Pick<ServiceError, "code" | "details" | "metadata">, address: string): CasabaError {
  // An ErrorInfo is packed in field 2 of an Any, and begins with its reason as field 1.
  const details = error.metadata.get("grpc-status-details-bin")[0]?.toString("latin1") ?? "";
  // oxlint-disable-next-line no-control-regex
  const reason = /google\.rpc\.ErrorInfo\x12.\n.([A-Z_]+)/s.exec(details)?.[1];
  if (reason) return new CasabaError(error.details, codes[error.code] ?? "internal", reason);
  // gRPC calls a broken stream internal, while the server's own faults have a reason.
  return new CasabaError(`${address}: ${error.details}`, codes[error.code] ?? "unavailable");
}

export function fromCallError(error: CallError__Output): CasabaError {
  return new CasabaError(
    error.message,
    codes[error.code] ?? "internal",
    String(error.reason).replace("ERROR_REASON_", ""),
  );
}

export function isTemporary(error: unknown): error is CasabaError {
  return (
    error instanceof CasabaError &&
    (error.code === "unavailable" || (error.code === "overloaded" && error.reason !== "BACKLOG_FULL"))
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : inspect(error);
}

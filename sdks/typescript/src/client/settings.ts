import { readFileSync } from "node:fs";

/** Each is PEM. */
export interface TlsOptions {
  /** The authorities to trust, in place of Node's. */
  ca?: string | Uint8Array;
  /** For mutual TLS, with `key`. */
  cert?: string | Uint8Array;
  key?: string | Uint8Array;
}

/** The first three default to the variables of the casaba command, such as CASABA_SERVER. */
export interface ClientOptions {
  /** One or more of host:port. The client stays with one until it fails. Default 127.0.0.1:7450. */
  server?: string | string[];
  token?: string;
  tls?: boolean | TlsOptions;
  /** How long a call may take with its retries, in milliseconds. Default 30 s. */
  deadline?: number;
  /** How long a call is repeated while no server can take it. No repeat acts twice. Default 10 s, and at most 5 minutes. */
  retryTime?: number;
}

/** Plain data, so that it can go to another thread. */
export interface Settings {
  addresses: string[];
  token: string;
  tls: TlsOptions | false;
  deadline: number;
  retryTime: number;
}

export function settingsOf(options: ClientOptions): Settings {
  if (typeof options !== "object") throw new TypeError('expected options, as in new Client({ server: "host:7450" })');
  const {
    server = process.env.CASABA_SERVER || "127.0.0.1:7450",
    token = process.env.CASABA_TOKEN ?? "",
    tls = tlsFromEnvironment(),
    deadline = 30_000,
    retryTime = 10_000,
  } = options;
  const addresses = (typeof server === "string" ? server.split(",") : server).map((address) => address.trim());
  if (addresses.length === 0 || addresses.some((address) => !/^[^/\s]+:\d{1,5}$/.test(address))) {
    throw new TypeError(`expected servers as host:port, but got ${JSON.stringify(server)}`);
  }
  if (!/^[ -~]*$/.test(token.trim())) throw new TypeError("a token must be printable ASCII");
  if (!(retryTime >= 0 && retryTime <= 300_000))
    throw new RangeError("retryTime must be at most 5 minutes, or a retry could outlive its request id");
  if (!(deadline > 0)) throw new RangeError("deadline must be above 0");
  return { addresses, token: token.trim(), tls: tls === true ? {} : tls, deadline, retryTime };
}

function tlsFromEnvironment(): boolean | TlsOptions {
  const [ca, cert, key] = [
    process.env.CASABA_TLS_CA,
    process.env.CASABA_CLIENT_CERT,
    process.env.CASABA_CLIENT_KEY,
  ].map((file) => (file ? readFileSync(file) : undefined));
  return ca || cert ? { ca, cert, key } : /^(true|1|yes|on)$/i.test(process.env.CASABA_TLS ?? "");
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Client } from "./client/client.js";

const READY = "Casaba is serving on ";

/** A real server for tests. */
export interface TemporaryServer {
  /** As host:port. */
  address: string;
  client: Client;
  /** Closes the client, and stops the server. */
  close(): Promise<void>;
}

/**
 * Runs `casaba serve` on a free port of loopback, with its jobs in memory. The command is CASABA_COMMAND, or else
 * `casaba` on the PATH. `options` are further options of `casaba serve`.
 */
export async function startServer(...options: string[]): Promise<TemporaryServer> {
  const [program = "casaba", ...words] = (process.env.CASABA_COMMAND?.match(/"[^"]*"|\S+/g) ?? []).map((word) =>
    word.replaceAll('"', ""),
  );
  const defaults = [
    ["--store", "memory"],
    ["--listen", "127.0.0.1:0"],
    ["--web", "off"],
  ].filter(([name]) => !options.some((given) => given.split("=")[0] === name));
  // The application's settings are not for this server.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("CASABA_") || name === "CASABA_JAVA_OPTS"),
  );
  const server = spawn(program, [...words, "serve", ...defaults.flat(), ...options], {
    env,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let complaint = "";
  server.stderr.on("data", (text) => (complaint = (complaint + text).slice(-10_000)));
  await once(server, "spawn").catch((cause: unknown) => {
    throw new Error(`cannot run ${program}; put Casaba's bin on the PATH, or set CASABA_COMMAND`, { cause });
  });
  const ended = once(server, "close");
  const kill = () => server.kill();
  process.once("exit", kill);

  for await (const line of createInterface({ input: server.stdout })) {
    if (!line.startsWith(READY)) continue;
    const address = line.slice(READY.length);
    const client = new Client({ server: address, token: "", tls: false });
    const close = async () => {
      client.close();
      process.off("exit", kill);
      kill();
      server.stdout.resume();
      await ended;
    };
    return { address, client, close };
  }
  await ended;
  process.off("exit", kill);
  throw new Error(`the server did not start: ${complaint}`);
}

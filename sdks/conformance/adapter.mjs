// The TypeScript SDK's adapter. See README.md.
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { Client, task, Worker } from "casaba";

const script = task("script");
const clients = new Map();
const pools = new Map();
const openGates = new Set();

// The scenarios' only numbers of 16 digits are there to test large integers.
const parse = (line) =>
  JSON.parse(line.replace(/(?<=[:,[])\d{16}(?=[,\]}])/g, '"big $&"'), (_, value) =>
    value?.startsWith?.("big ") ? BigInt(value.slice(4)) : value,
  );
const say = (message) =>
  console.log(
    JSON.stringify(message, (_, value) => (typeof value === "bigint" ? `big ${value}` : value)).replace(
      /"big (\d+)"/g,
      "$1",
    ),
  );

async function runScript(actions, job) {
  const values = [];
  for (const action of actions.filter(({ run = job.run }) => run === job.run)) {
    const [name] = Object.keys(action);
    const value = await acts[name](action[name], job, action);
    if (value !== undefined) values.push(value);
  }
  return values;
}

const acts = {
  give: (value) => value,
  text: (length) => "x".repeat(length),
  say: (event) => say({ event }),
  log: (text, job) => job.log(text),
  progress: (fraction, job) => job.progress(fraction),
  attempt: (_, job) => job.attempt,
  state: (_, job) => job.state,
  dependency: async (label, job) => (await job.dependencies()).get(label).value,
  sleep: (name, job, { seconds }) => job.sleep(name, seconds * 1000),
  checkpoint: (cursor, job) => job.checkpoint(cursor),
  last_checkpoint: (_, job) => job.lastCheckpoint(),
  async gate(name, job) {
    while (!openGates.has(job.queue + name)) {
      await sleep(5, undefined, { signal: job.signal }).catch((error) => {
        say({ event: "cancelled" });
        throw error;
      });
    }
  },
  throw(message) {
    throw new Error(message);
  },
  nack(verb, job, { after, to }) {
    if (verb === "retry") throw job.retry(verb, after * 1000);
    throw job[camel(verb)]({ snooze: after * 1000, move: to }[verb] ?? verb);
  },
  step: (name, job, { value, text }) =>
    job.step(name, () => say({ event: `body ${name}` }) ?? (text ? "x".repeat(text) : value)),
  async signal(name, job, { timeout }) {
    const signal = await job.waitForSignal(name, timeout === undefined ? {} : { timeout: timeout * 1000 });
    return signal ? signal.value : "timed out";
  },
  async children(count, job) {
    const children = [];
    for (let give = 0; give < count; give++)
      children.push(await job.spawn(`child ${give}`, script.job([{ give }], { queue: job.queue })));
    return (await job.waitAll(children)).map((outcome) => outcome.value);
  },
  burn(seconds) {
    for (const end = performance.now() + seconds * 1000; performance.now() < end;);
  },
};

function camel(name) {
  return name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

function jobOf(queue, { task: name = "script", args = [], options = {} }) {
  const convert = ([option, value]) => {
    if (option === "unique") return [option, { onConflict: value.on_conflict }];
    return [camel(option), ["delay", "run_timeout", "expire_after"].includes(option) ? value * 1000 : value];
  };
  return task(name, { queue }).job(args, Object.fromEntries(Object.entries(options).map(convert)));
}

const ops = {
  enqueue: (client, command) => client.enqueue(jobOf(command.queue, command), { requestId: command.request_id }),
  workflow: async (client, { queue, jobs }) =>
    (
      await client.workflow(
        "flow",
        jobs.map((spec) => jobOf(queue, spec)),
      )
    ).jobs[0],
  call: (client, command) => client.call(jobOf(command.queue, command), { timeout: Infinity }),
  cancel: (client, { job, force }) => client.job(job).cancel({ force }),
  signal: (client, { job, name, value }) => client.job(job).signal(name, value),
  suspend: (client, { queue }) => client.suspend(queue),
  resume: (client, { queue }) => client.resume(queue),
  filter: (client, { queue, states }) => collect(client.filter({ queue, states }), "id"),
  move: async (client, { queue, tags, to }) => (await client.move({ queue, tags }, to)).changed,
  open: (_, { queue, gate }) => void openGates.add(queue + gate),
  stop: (_, { queue }) => pools.get(queue)?.stop(),
  async outcome(client, { job, timeout = Infinity }) {
    const outcome = await client.job(job).outcome({ timeout: timeout * 1000 });
    return { ...outcome, error: outcome.message };
  },
  async watch(client, { job }) {
    const events = await client.job(job).watch();
    say({ event: "watching" });
    return collect(events, "kind");
  },
  work(client, { queue, slots, grace = 0, failing_inits = 0 }) {
    let inits = 0;
    const init = () => {
      say({ event: `init ${++inits}` });
      if (inits <= failing_inits) throw new Error("not yet");
      return inits;
    };
    const pool = new Worker({ queue, slots, init, initRetry: 10, shutdownGrace: grace * 1000 })
      .handle(script, runScript)
      .start(client);
    pools.set(queue, pool);
    return pool.ready();
  },
};

async function collect(items, field) {
  const all = [];
  for await (const item of items) all.push(item[field]);
  return all;
}

async function answer(command) {
  const { id, op, server, token } = command;
  const key = `${server} ${token}`;
  if (!clients.has(key)) clients.set(key, new Client({ server, token }));
  try {
    say({ id, value: (await ops[op](clients.get(key), command)) ?? null });
  } catch (error) {
    say({ id, error: error.reason || error.code || error.stack });
  }
}

for await (const line of createInterface({ input: process.stdin })) void answer(parse(line));
process.exit();

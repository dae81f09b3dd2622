// The workloads of docs/performance.md on the peers that Node can drive. Usage: node peers.mjs PEER PORT
import net from "node:net";

const PAYLOAD = "x".repeat(100);
const BATCH = 1000;
const WARM_UP_MS = 3000;
const [peer, port] = [process.argv[2], Number(process.argv[3])];

// Each peer offers: start(slots, onJob), enqueue(count), settled(), stop(), and optionally call() and tidy().
const peers = {
  async "graphile-worker"() {
    const { run, makeWorkerUtils, Logger } = await import("graphile-worker");
    const connectionString = `postgres://postgres@127.0.0.1:${port}/postgres`;
    const logger = new Logger(() => () => {});
    const utils = await makeWorkerUtils({ connectionString, logger });
    await utils.migrate();
    let runner;
    return {
      jobs: 100_000,
      async start(slots, onJob) {
        const batching = slots > 10 && { localQueue: { size: 1000 }, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
        const worker = { connectionString, concurrentJobs: Math.min(slots, 24), maxPoolSize: 25, logger, ...batching };
        runner = await run({ preset: { worker }, noHandleSignals: true, taskList: { noop: onJob } });
      },
      enqueue: (n) => utils.addJobs(Array.from({ length: n }, () => ({ identifier: "noop", payload: { p: PAYLOAD } }))),
      async settled() {
        const left = () => utils.withPgClient((c) => c.query("select 1 from graphile_worker._private_jobs limit 1"));
        while ((await left()).rowCount > 0) await new Promise((r) => setTimeout(r, 5));
      },
      tidy: () => utils.withPgClient((c) => c.query("vacuum graphile_worker._private_jobs")),
      stop: () => runner.stop(),
    };
  },

  async bullmq() {
    const { Queue, Worker, QueueEvents } = await import("bullmq");
    const connection = { host: "127.0.0.1", port };
    const queue = new Queue("q", { connection });
    let worker, events;
    return {
      jobs: 30_000,
      async start(slots, onJob) {
        worker = new Worker("q", async () => onJob(), { connection, concurrency: slots });
        await worker.waitUntilReady();
      },
      enqueue: (n) => queue.addBulk(Array.from({ length: n }, () => ({ name: "noop", data: { p: PAYLOAD } }))),
      async call() {
        events ??= new QueueEvents("q", { connection });
        await events.waitUntilReady();
        await (await queue.add("noop", { p: PAYLOAD })).waitUntilFinished(events);
      },
      async settled() {
        while ((await queue.getActiveCount()) > 0);
      },
      stop: () => worker.close(),
    };
  },

  async rabbitmq() {
    const { connect } = await import("amqplib");
    const open = () => connect(`amqp://127.0.0.1:${port}`, { noDelay: true });
    const producer = await (await open()).createConfirmChannel();
    await producer.assertQueue("q", { durable: true, arguments: { "x-queue-type": "quorum" } });
    let consumer;
    return {
      jobs: 100_000,
      async start(slots, onJob) {
        consumer = await (await open()).createChannel();
        await consumer.prefetch(slots);
        // One acknowledgement covers all that was handled in the same turn of the event loop.
        let last;
        const acknowledge = () => {
          consumer.ack(last, true);
          last = undefined;
        };
        await consumer.consume("q", (message) => {
          onJob();
          if (!last) setImmediate(acknowledge);
          last = message;
        });
      },
      enqueue(n) {
        for (let i = 0; i < n; i++) producer.sendToQueue("q", Buffer.from(PAYLOAD), { persistent: true });
        return producer.waitForConfirms();
      },
      async settled() {
        await new Promise(setImmediate);
        await consumer.checkQueue("q");
      },
      stop: () => consumer.close(),
    };
  },

  async beanstalkd() {
    const open = (onLine) => {
      const socket = net.connect({ host: "127.0.0.1", port, noDelay: true });
      let rest = "";
      return socket.on("data", (data) => {
        const lines = (rest + data).split("\r\n");
        rest = lines.pop();
        lines.forEach((line) => onLine(line, socket));
      });
    };
    let missing, inserted, workers, undeleted = 0;
    const producer = open(() => --missing === 0 && inserted());
    return {
      jobs: 10_000,
      async start(slots, onJob) {
        workers = Array.from({ length: Math.min(slots, 32) }, () => {
          const socket = open((line, s) => {
            if (line === "DELETED") undeleted--;
            if (!line.startsWith("RESERVED")) return;
            undeleted++;
            onJob();
            s.write(`delete ${line.split(" ")[1]}\r\nreserve\r\n`);
          });
          socket.write("reserve\r\n");
          return socket;
        });
      },
      enqueue: (n) =>
        new Promise((resolve) => {
          [missing, inserted] = [n, resolve];
          producer.write(`put 0 0 60 ${PAYLOAD.length}\r\n${PAYLOAD}\r\n`.repeat(n));
        }),
      async settled() {
        while (undeleted > 0) await new Promise(setImmediate);
      },
      stop: () => workers.forEach((w) => w.destroy()),
    };
  },
};

const system = await peers[peer]();
let remaining, allHandled;
const expect = (n) => new Promise((resolve) => ([remaining, allHandled] = [n, resolve]));
const onJob = () => void (--remaining === 0 && allHandled());

async function throughput(jobs) {
  const [handled, start] = [expect(jobs), performance.now()];
  for (let sent = 0; sent < jobs; sent += BATCH) await system.enqueue(BATCH);
  await handled;
  await system.settled();
  return { jobs_per_s: (jobs * 1000) / (performance.now() - start) };
}

async function latency(once) {
  const micros = [];
  for (let i = 0; i < 1000; i++) {
    const start = performance.now();
    await once();
    micros.push((performance.now() - start) * 1000);
  }
  micros.sort((a, b) => a - b);
  return { p50_us: micros[500], p99_us: micros[990] };
}

// Warms up, and reports the median of three rounds. A round gives its figures by name.
async function measure(workload, round, warmUpRound = round) {
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS; ) await warmUpRound();
  const rounds = [];
  while (rounds.length < 3) {
    await system.tidy?.();
    rounds.push(await round());
  }
  for (const figure of Object.keys(rounds[0])) {
    const sorted = rounds.map((figures) => figures[figure]).sort((a, b) => a - b);
    console.log(`${peer}\t${workload}_${figure}\t${Math.round(sorted[1])}`);
  }
}

await system.start(10, onJob);
await measure("pickup", () => latency(() => Promise.all([expect(1), system.enqueue(1)])));
if (system.call) await measure("call", () => latency(system.call));
await measure("ten_slots", () => throughput(10_000), () => throughput(2000));
await system.stop();
await system.start(1000, onJob);
await measure("bulk", () => throughput(system.jobs), () => throughput(system.jobs / 5));
process.exit(0);

// Each peer starts the producer and the workers of one workload. It offers enqueue(queue, jobs) and isSettled(),
// and may offer call(job) and tidy().
import net from "node:net";

const asJson = (job) => ({ text: typeof job === "string" ? job : job.toString("base64") });
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

// Its queues run one job at a time, so each of ours is a task, and one pool has the slots of all.
async function graphileWorker(port, name, shape, onJob) {
  const { run, makeWorkerUtils, Logger } = await import("graphile-worker");
  const logger = new Logger(() => () => {});
  const { default: pg } = await import("pg");
  const server = `postgres://postgres@127.0.0.1:${port}/`;
  await new pg.Pool({ connectionString: `${server}postgres` }).query(`create database ${name}`);
  const shared = { connectionString: server + name, logger, maxPoolSize: 25 };
  const utils = await makeWorkerUtils(shared);
  await utils.migrate();
  const held = shape.queues * shape.inFlight;
  const batching = held > 10 && { localQueue: { size: held }, completeJobBatchDelay: 0, failJobBatchDelay: 0 };
  await run({
    preset: { worker: { ...shared, concurrentJobs: Math.min(held, 24), ...batching } },
    noHandleSignals: true,
    taskList: Object.fromEntries(times(shape.queues, (i) => [`task${i}`, () => void onJob()])),
  });
  const query = (sql) => utils.withPgClient((client) => client.query(sql));
  return {
    enqueue: (queue, jobs) => utils.addJobs(jobs.map((job) => ({ identifier: `task${queue}`, payload: asJson(job) }))),
    isSettled: async () => (await query("select 1 from graphile_worker._private_jobs limit 1")).rowCount === 0,
    tidy: () => query("truncate graphile_worker._private_jobs"),
  };
}

async function bullmq(port, name, shape, onJob) {
  const { Queue, Worker, QueueEvents } = await import("bullmq");
  const connection = { host: "127.0.0.1", port };
  const queues = times(shape.queues, (i) => new Queue(name + i, { connection }));
  // A worker fills its slots one round trip at a time before it runs any job, so more of them are slower.
  const concurrency = Math.min(shape.inFlight, 100);
  const workers = queues.map((queue) => new Worker(queue.name, async () => onJob(), { connection, concurrency }));
  const events = name === "call" ? [new QueueEvents(queues[0].name, { connection })] : [];
  await Promise.all([...queues, ...workers, ...events].map((each) => each.waitUntilReady()));
  return {
    enqueue: (queue, jobs) =>
      jobs.length === 1
        ? queues[queue].add("job", asJson(jobs[0]))
        : queues[queue].addBulk(jobs.map((job) => ({ name: "job", data: asJson(job) }))),
    call: async (job) => (await queues[0].add("job", asJson(job))).waitUntilFinished(events[0]),
    isSettled: async () => (await Promise.all(queues.map((queue) => queue.getActiveCount()))).every((count) => count === 0),
    tidy: () => shape.bytes > 1000 && queues[0].clean(0, 0, "completed"),
  };
}

// A connection holds one job at a time, so a queue has one for each slot, or up to 32 in place of a prefetch.
async function beanstalkd(port, name, shape, onJob) {
  const open = (greeting, onLine) => {
    const socket = net.connect({ host: "127.0.0.1", port, noDelay: true });
    let [unread, bodyLeft] = [Buffer.alloc(0), 0];
    socket.on("data", (data) => {
      unread = unread.length > 0 ? Buffer.concat([unread, data]) : data;
      for (;;) {
        if (bodyLeft > 0) {
          const taken = Math.min(bodyLeft, unread.length);
          [unread, bodyLeft] = [unread.subarray(taken), bodyLeft - taken];
          if (bodyLeft > 0) return;
          onLine(["BODY"], socket);
        }
        const end = unread.indexOf("\r\n");
        if (end < 0) return;
        const words = unread.toString("latin1", 0, end).split(" ");
        unread = unread.subarray(end + 2);
        bodyLeft = words[0] === "RESERVED" ? Number(words[2]) + 2 : 0;
        onLine(words, socket);
      }
    });
    socket.write(greeting);
    return socket;
  };
  let undeleted = 0;
  const producers = times(shape.queues, (queue) => {
    times(Math.min(shape.inFlight, 32), () => {
      let id;
      return open(`watch ${name}${queue}\r\nreserve\r\n`, ([word, value], socket) => {
        if (word === "RESERVED") id = value;
        if (word === "DELETED") undeleted--;
        if (word !== "BODY") return;
        undeleted++;
        onJob();
        socket.write(`delete ${id}\r\nreserve\r\n`);
      });
    });
    const waiting = [];
    return { waiting, socket: open(`use ${name}${queue}\r\n`, ([word]) => word === "INSERTED" && waiting.shift()()) };
  });
  return {
    enqueue(queue, jobs) {
      const { socket, waiting } = producers[queue];
      socket.write(Buffer.concat(jobs.flatMap((job) => [`put 0 0 60 ${job.length}\r\n`, job, "\r\n"].map((part) => Buffer.from(part)))));
      return Promise.all(jobs.map(() => new Promise((resolve) => waiting.push(resolve))));
    },
    isSettled: () => undeleted === 0,
  };
}

async function casaba(port, name, shape, onJob) {
  const { Client, task, Worker } = await import("casaba");
  const client = new Client({ server: `127.0.0.1:${port}`, token: "", tls: false });
  const tasks = times(shape.queues, (i) => task("job", { queue: name + i }));
  await Promise.all(tasks.map((each) => new Worker({ slots: shape.inFlight }).handle(each, onJob).start(client).ready()));
  return {
    enqueue: (queue, jobs) =>
      jobs.length === 1
        ? client.enqueue(tasks[queue].job(asJson(jobs[0])))
        : client.enqueueAll(jobs.map((job) => tasks[queue].job(asJson(job)))),
    isSettled: async () => (await client.filter({ states: ["running"] }).next()).done,
  };
}

export const peers = { "casaba-typescript": casaba, "graphile-worker": graphileWorker, bullmq, beanstalkd };

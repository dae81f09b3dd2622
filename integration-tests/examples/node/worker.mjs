// A whole Casaba worker. After `npm install`: node worker.mjs HOST:PORT QUEUE
import { connect } from "./connect.mjs";

const tasks = new Map([["divide", divide]]);

function divide({ dividend, divisor }) {
  if (divisor === 0) throw new RangeError("division by zero");
  return dividend / divisor;
}

async function run({ token, task, args }) {
  const handler = tasks.get(task);
  if (!handler) return { token, unknownTask: {} };
  try {
    const result = await handler(JSON.parse(args?.json ?? "null"));
    return { token, ack: { json: JSON.stringify(result ?? null) } };
  } catch (error) {
    return { token, fail: { message: String(error), detail: error?.stack } };
  }
}

const [address, queue] = process.argv.slice(2);
const stream = connect("WorkerService", address).Work();

// Ten jobs at once: each result makes room for the next.
stream.write({ hello: { queue, name: "node" }, credit: { jobs: 10 } });
for await (const { deliveries } of stream) {
  for (const job of deliveries) {
    run(job).then((result) => stream.write({ results: [result] }));
  }
}

// Runs one job and prints its result. After `npm install`: node client.mjs HOST:PORT QUEUE TASK JSON
import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { connect } from "./connect.mjs";

const [address, queue, task, json] = process.argv.slice(2);
const jobs = connect("JobService", address);

// Under its id, the request can be repeated and still make one job.
const request = {
  requestId: randomUUID(),
  job: { queue, task, args: { json } },
  timeout: { seconds: 30 },
};
const { outcome } = await promisify(jobs.Call).call(jobs, request, { deadline: Date.now() + 40_000 });
jobs.close();

if (outcome.status === "OUTCOME_STATUS_SUCCEEDED") {
  console.log(outcome.result?.json ?? "null");
} else {
  console.error(`${outcome.status}: ${outcome.error?.message ?? ""}`);
  process.exitCode = 1;
}

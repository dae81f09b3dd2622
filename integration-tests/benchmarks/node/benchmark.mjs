// The workloads and the method of `casaba bench`, for the peers that Node drives.
// Usage: WARM_UP=SECONDS node benchmark.mjs PEER PORT [WORKLOAD...]
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { peers } from "./peers.mjs";

const WARM_UP_MS = 1000 * Number(process.env.WARM_UP);
const [ROUND_MS, COLD_MS, SAMPLES, WARM_UP_SCALE] = [2000, 5000, 1000, 4];
const shapeOf = (queues, inFlight, producers, batch, bytes) => ({ queues, inFlight, producers, batch, bytes });
const SHAPES = {
  cold_start: shapeOf(1, 1000, 1, 1000, 100),
  pickup: shapeOf(1, 10, 1, 1, 100),
  call: shapeOf(1, 10, 1, 1, 100),
  ten_slots: shapeOf(1, 10, 1, 1000, 100),
  bulk: shapeOf(1, 1000, 1, 1000, 100),
  everyday: shapeOf(20, 10, 64, 1, 1000),
  singles: shapeOf(1, 1000, 64, 1, 100),
  bytes_10k: shapeOf(1, 1000, 1, 100, 10_000),
  bytes_100k: shapeOf(1, 100, 1, 10, 100_000),
  bytes_1m: shapeOf(1, 10, 1, 1, 1_000_000),
};
const STARTS = 1 << 20;
const NOISE = randomBytes(2 * STARTS);

const [peer, port, ...chosen] = process.argv.slice(2);
const report = (figure, value) => console.log(`${peer}\t${figure}\t${Math.round(value)}`);

class Driver {
  sent = 0;
  handled = 0;
  lastJobs = 0;
  lastRate = 0;

  static async start(name) {
    const driver = Object.assign(new Driver(), { name, shape: SHAPES[name] });
    driver.rig = await peers[peer](Number(port), name, driver.shape, () => driver.onJob());
    return driver;
  }

  onJob() {
    if (++this.handled === this.sent) this.onHandled?.();
    return { number: this.handled };
  }

  // Large arguments are random bytes, and small ones text.
  nextJob() {
    const start = (this.sent++ * 104_729) % STARTS;
    const bytes = NOISE.subarray(start, start + this.shape.bytes);
    return bytes.length > 1000 ? bytes : bytes.toString("base64url").slice(0, bytes.length);
  }

  async produce(goesOn) {
    const producer = async () => {
      while (goesOn()) {
        const queue = this.sent % this.shape.queues;
        await this.rig.enqueue(queue, Array.from({ length: this.shape.batch }, () => this.nextJob()));
      }
    };
    await Promise.all(Array.from({ length: this.shape.producers }, producer));
    await this.allHandled();
    while (!(await this.rig.isSettled())) await sleep(1);
  }

  async allHandled() {
    if (this.handled < this.sent) await new Promise((resolve) => (this.onHandled = resolve));
  }

  async coldStart() {
    let rate;
    const start = performance.now();
    setTimeout(() => (rate = (this.handled * 1000) / (performance.now() - start)), COLD_MS);
    await this.produce(() => rate === undefined);
    return rate;
  }

  async throughput(millis) {
    const least = this.shape.producers * this.shape.batch;
    const wanted = Math.min(10 * this.lastJobs, Math.floor((this.lastRate * millis) / 1000));
    this.lastJobs = Math.max(least, wanted - (wanted % least));
    await this.rig.tidy?.();
    const [end, start] = [this.sent + this.lastJobs, performance.now()];
    await this.produce(() => this.sent < end);
    this.lastRate = (this.lastJobs * 1000) / (performance.now() - start);
    return { jobs_per_s: this.lastRate };
  }

  async latency(samples) {
    const micros = [];
    while (micros.length < samples) {
      const start = performance.now();
      await (this.name === "call" ? this.rig.call(this.nextJob()) : this.rig.enqueue(0, [this.nextJob()]));
      await this.allHandled();
      micros.push((performance.now() - start) * 1000);
    }
    micros.sort((a, b) => a - b);
    return { p50_us: micros[Math.floor(samples * 0.5)], p99_us: micros[Math.floor(samples * 0.99)] };
  }

  round(scale) {
    return ["pickup", "call"].includes(this.name) ? this.latency(SAMPLES / scale) : this.throughput(ROUND_MS / scale);
  }
}

const drivers = [];
for (const name of Object.keys(SHAPES)) {
  if ((chosen.length > 0 && !chosen.includes(name)) || (name === "call" && peer !== "bullmq")) continue;
  const driver = await Driver.start(name);
  if (name === "cold_start") report("cold_start_jobs_per_s", await driver.coldStart());
  else drivers.push(driver);
}
for (const start = performance.now(); drivers.length > 0 && performance.now() - start < WARM_UP_MS; ) {
  for (const driver of drivers) await driver.round(WARM_UP_SCALE);
}
for (const driver of drivers) {
  const rounds = [await driver.round(1), await driver.round(1), await driver.round(1)];
  for (const figure of Object.keys(rounds[0])) {
    report(`${driver.name}_${figure}`, rounds.map((round) => round[figure]).toSorted((a, b) => a - b)[1]);
  }
}
process.exit(0);

// Compiled and never run: the types that users see.
import { Client, task, Worker } from "casaba";
import { z } from "zod";

const resize = task("resize", {
  args: z.object({ width: z.number().default(64) }),
  result: z.string().transform(Number),
});
const plain = task<{ to: string }, boolean>("plain");
const client = new Client();

new Worker({ init: async () => ({ calls: 0 }) })
  .handle(resize, ({ width }, job) => `${width + job.state.calls}`)
  .handle(plain, async ({ to }, job) => {
    const outcome = await job.wait(await job.spawn("child", resize.job({})));
    return outcome.status === "succeeded" && outcome.value > to.length;
  });

(await client.call(resize.job({}))) satisfies number;
(await client.job("id", plain).result()) satisfies boolean;

// @ts-expect-error The width is a number.
resize.job({ width: "wide" });
// @ts-expect-error A handler returns what the schema takes.
new Worker().handle(resize, () => 1);
// @ts-expect-error It has no state.
new Worker().handle(plain, (_, job) => job.state.calls > 0);

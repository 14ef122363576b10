import { parentPort } from "node:worker_threads";
import { runJob, type Job } from "./analysis.js";

// The pool matches answers to jobs by their order, so one job ends before the next starts.
let queue = Promise.resolve();

parentPort!.on("message", (job: Job) => {
  queue = queue.then(async () => parentPort!.postMessage(await runJob(job)));
});
parentPort!.postMessage(null);

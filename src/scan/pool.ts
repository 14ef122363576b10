import type { Worker } from "node:worker_threads";
import { packagePath } from "../inputs/package.js";
import { grammarOf } from "../languages/index.js";
import { compileAhead } from "../syntax/wasm.js";
import { runJob, type Job, type Packed } from "./analysis.js";

/** A worker takes about as long to start as this many files take to parse. */
const FILES_PER_WORKER = 60;
const MAX_WORKERS = 7;
/** Enough to keep a worker busy while the main thread parses a large file of its own. */
const MAX_QUEUED = 12;

/** What a process that heal owns does to run quickly. It never changes a result. */
export interface Tuning {
  /** Hears of a stage that brings in much code of its own. */
  reach(stage: "scan" | "compare"): void;
  /** Hears how many files are about to be parsed. */
  expect(files: number): void;
  /** Runs a parse of so many bytes on the main thread. */
  parse<T>(bytes: number, work: () => Promise<T>): Promise<T>;
  /** Runs work that is over, for an everyday commit, before optimised code could pay for its compiling. */
  unoptimised<T>(work: () => Promise<T>): Promise<T>;
}

export const NO_TUNING: Tuning = { reach() {}, expect() {}, parse: (_, work) => work(), unoptimised: (work) => work() };

interface Waiting {
  job: Job;
  finish(result: Packed | Promise<Packed>): void;
}

class Thread {
  readonly waiting: Waiting[] = [];
  ready = false;
  private readonly worker: Worker;

  constructor() {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const resourceLimits = { stackSizeMb: 4, maxYoungGenerationSizeMb: 48 };
    this.worker = new Worker(packagePath("dist/worker.cjs"), { execArgv: [], resourceLimits });
    this.worker.on("message", (result: Packed | null) => {
      this.ready = true;
      if (result) this.waiting.shift()!.finish(result);
    });
    this.worker.on("error", () => this.handBack());
  }

  run(job: Job): Promise<Packed> {
    // A view would be sent with all of the buffer behind it.
    this.worker.postMessage({ ...job, bytes: new Uint8Array(job.bytes) });
    return new Promise((finish) => this.waiting.push({ job, finish }));
  }

  stop(): void {
    void this.worker.terminate();
  }

  /** The jobs of a worker that died are done on the main thread, where a real fault can be reported. */
  private handBack(): void {
    this.ready = false;
    for (const { job, finish } of this.waiting.splice(0)) finish(runJob(job));
  }
}

/** Shares parsing between the main thread and, for a large batch, a worker on each other core. */
export class Pool {
  private readonly threads: Thread[] = [];

  constructor(private readonly tuning: Tuning) {}

  expect(paths: readonly string[]): void {
    const files = paths.length;
    this.tuning.expect(files);
    compileAhead(new Set(paths.flatMap((path) => grammarOf(path) ?? [])));
    if (files < FILES_PER_WORKER) return;
    const cores = process.getBuiltinModule("node:os").availableParallelism();
    const wanted = Math.min(MAX_WORKERS, cores - 1, Math.floor(files / FILES_PER_WORKER));
    while (this.threads.length < wanted) this.threads.push(new Thread());
  }

  /** Resolves when the next job can be taken. `left` counts this one, and keeps workers' queues short near the end. */
  async submit(job: Job, left: number): Promise<{ result: Promise<Packed> }> {
    const most = Math.min(MAX_QUEUED, left / (this.threads.length + 1));
    const thread = this.threads.find(({ ready, waiting }) => ready && waiting.length < most);
    if (thread) return { result: thread.run(job) };
    const result = Promise.resolve(await this.tuning.parse(job.bytes.length, () => runJob(job)));
    // Lets the workers' answers in.
    if (this.threads.length > 0) await new Promise((resume) => setImmediate(resume));
    return { result };
  }

  close(): void {
    for (const thread of this.threads.splice(0)) thread.stop();
  }
}

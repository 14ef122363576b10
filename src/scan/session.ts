import { Cache } from "../cache/cache.js";
import { DamagedPack } from "../cache/pack.js";
import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import type { Settings } from "../model/settings.js";
import { NO_TUNING, Pool, type Tuning } from "./pool.js";

export interface SessionOptions {
  /** Ignores the cache, and replaces it. */
  refresh?: boolean;
  /** In epoch milliseconds. Past it, work stops with `OutOfTime`, and what was finished is kept. */
  deadline?: number;
  progress?: (done: number, total: number) => void;
  tuning?: Tuning;
  /** In place of the checkout's. */
  settings?: Settings;
}

/** What the scans of one run share. */
export interface Session {
  repository: Repository;
  settings: Settings;
  cache: Cache;
  pool: Pool;
  tuning: Tuning;
  deadline: number;
  progress(done: number, total: number): void;
}

export class OutOfTime extends Error {
  constructor(readonly progress: string) {
    super(`out of time (${progress})`);
  }
}

export function checkTime({ deadline }: Session, progress: string): void {
  if (Date.now() > deadline) throw new OutOfTime(progress);
}

/** Runs `work`, and saves the cache. If the cache proves damaged halfway, `work` runs again without it. */
export async function withSession<T>(
  repository: Repository,
  options: SessionOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const {
    settings = loadSettings(repository.root),
    tuning = NO_TUNING,
    deadline = Infinity,
    progress = () => {},
  } = options;
  const [cache, pool] = [new Cache(repository, !options.refresh), new Pool(tuning)];
  try {
    return await work({ repository, settings, cache, pool, tuning, deadline, progress });
  } catch (error) {
    if (!(error instanceof DamagedPack) || options.refresh) throw error;
  } finally {
    pool.close();
    cache.close(Date.now() < deadline);
  }
  return withSession(repository, { ...options, refresh: true }, work);
}

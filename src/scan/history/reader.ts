import { logBetween, logOfCommits, walkGraph, type GraphNode, type LogEntry } from "../../inputs/git/log.js";
import { isPartialClone, promisorPacks, shallowBoundary } from "../../inputs/git/repository.js";
import { obtain, oncePer } from "../../model/collections.js";
import { DAY } from "../../model/dates.js";
import { HealError } from "../../model/error.js";
import { checkTime, type Session } from "../session.js";
import { Columns, columnsOf } from "./columns.js";
import { inOrder, recorder, storedLog, storeLog, type Log, type Logged } from "./log.js";

/** Read beyond the window, so that stepping back a few commits needs nothing older. */
const SLACK = 14 * DAY;
/** Past this many commits between the stored tip and the wanted one, walking the graph is quicker. */
const MAX_STEP = 300;

interface Node extends GraphNode {
  depth: number;
  /** The last walk that reached it. */
  walk?: object;
}

/** A commit and its ancestors, each given its depth. There is no recursion: a history can be a chain of a million. */
function ancestorsOf(tip: string, graph: ReadonlyMap<string, Node>): Node[] {
  const walk = {};
  const found: Node[] = [];
  const stack = [graph.get(tip)!];
  while (stack.length > 0) {
    const parents = stack.at(-1)!.parents.map((sha) => graph.get(sha)!);
    const unseen = parents.find((parent) => parent.walk !== walk);
    if (unseen) stack.push(unseen);
    else
      found.push(Object.assign(stack.pop()!, { walk, depth: 1 + Math.max(0, ...parents.map(({ depth }) => depth)) }));
  }
  return found;
}

const hasBlind = (commits: Columns): boolean =>
  Array.from({ length: commits.length }).some((_, at) => commits.isBlind(at));

/** Reads the commits of a window, and asks git only for those that it has not seen. */
class LogReader {
  private log: Log;
  private readonly boundary: Set<string>;
  private readonly graph = new Map<string, Node>();
  /** Commits read in this run for other tips. */
  private readonly others = new Map<string, Logged>();
  private readonly steps = new Map<string, Promise<LogEntry[] | null>>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly session: Session) {
    this.boundary = new Set(shallowBoundary(session.repository));
    const clone = [isPartialClone(session.repository), ...this.boundary].join();
    const stored = storedLog(session.cache);
    const packs = promisorPacks(session.repository);
    const holds = stored?.clone === clone && (stored.packs === packs || !hasBlind(stored.commits));
    this.log = holds ? { ...stored, packs } : { tip: null, since: 0, clone, packs, paths: [], commits: new Columns() };
  }

  /** One at a time, since each extends the same list of paths. */
  read(tip: string, days: number): Promise<Log> {
    const result = this.queue.then(() => this.readNow(tip, days));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async readNow(tip: string, days: number): Promise<Log> {
    const log = (await this.step(tip, days)) ?? (await this.walk(tip, days));
    if (log !== this.log && tip === this.session.repository.head) this.store(log);
    return log;
  }

  private store(log: Log): void {
    this.log = log;
    storeLog(this.session.cache, log);
  }

  /** The commits between the stored tip and another, if they are few. */
  near(tip: string): Promise<LogEntry[] | null> {
    const from = this.log.tip;
    if (!from || from === tip || this.graph.has(tip)) return Promise.resolve(null);
    return obtain(this.steps, `${from} ${tip}`, () => this.between(from, tip));
  }

  private async between(from: string, to: string): Promise<LogEntry[] | null> {
    const entries: LogEntry[] = [];
    try {
      for await (const entry of logBetween(this.session.repository, from, to, MAX_STEP)) entries.push(entry);
    } catch (error) {
      // The stored tip may have been pruned.
      if (error instanceof HealError) return null;
      throw error;
    }
    // With wrong clocks, git can list a shared ancestor of a merge on one side only.
    return entries.length >= MAX_STEP || entries.some(({ left, parents }) => left && parents.length > 1)
      ? null
      : entries;
  }

  /** The new commits with their depths; null if one has a parent that is not known. */
  private recorded(entries: readonly LogEntry[]): Logged[] | null {
    const { commits, paths } = this.log;
    const record = recorder(paths, this.boundary);
    const added = new Map<string, Logged>();
    const depthOf = (sha: string): number => added.get(sha)?.depth ?? commits.depth(commits.indexOf(sha)) ?? NaN;
    for (const entry of entries.filter(({ left }) => !left).reverse()) {
      added.set(entry.sha, record(entry, 1 + Math.max(0, ...entry.parents.map(depthOf))));
    }
    return [...added.values()].some(({ depth }) => Number.isNaN(depth)) ? null : [...added.values()];
  }

  /** The stored commits with those of the other branch taken out and the new ones put in. Only the end is touched. */
  private applied(entries: readonly LogEntry[]): Columns | null {
    const { commits } = this.log;
    const added = this.recorded(entries);
    if (!added) return null;
    const listed = new Set(entries.map(({ sha }) => sha));
    const depths = entries.map(({ sha, left }) => (left && commits.depth(commits.indexOf(sha))) || Infinity);
    const lowest = Math.min(...depths, ...added.map(({ depth }) => depth));
    let kept = commits.length;
    while (kept > 0 && commits.depth(kept - 1) >= lowest) kept--;
    return commits.continued(
      kept,
      [...commits.from(kept).filter(({ sha }) => !listed.has(sha)), ...added].sort(inOrder),
    );
  }

  private async moved(tip: string): Promise<Log | null> {
    if (this.log.tip === tip) return this.log;
    const entries = await this.near(tip);
    const commits = entries && this.applied(entries);
    const parent = entries?.find(({ sha }) => sha === tip)?.parents[0];
    return commits?.sha(commits.length - 1) === tip ? { ...this.log, tip, parent, commits } : null;
  }

  private async step(tip: string, days: number): Promise<Log | null> {
    const log = await this.moved(tip);
    const start = log?.commits.windowStart(days) ?? 0;
    if (!log || start < log.since) return null;
    if (log === this.log || start < log.since + 2 * SLACK) return log;
    const since = start - SLACK;
    return { ...log, since, commits: columnsOf(log.commits.from(0).filter(({ time }) => time > since)) };
  }

  private async loadGraph(tip: string): Promise<void> {
    if (this.graph.has(tip)) return;
    for await (const nodes of walkGraph(this.session.repository, tip)) {
      checkTime(this.session, "history not yet read");
      for (const node of nodes) this.graph.set(node.sha, { ...node, depth: 0, walk: undefined });
    }
  }

  private async loadCommits(shas: readonly string[]): Promise<void> {
    if (shas.length === 0) return;
    const record = recorder(this.log.paths, this.boundary);
    for await (const entry of logOfCommits(this.session.repository, shas)) {
      this.others.set(entry.sha, record(entry, this.graph.get(entry.sha)!.depth));
      if (Date.now() > this.session.deadline)
        this.store({ ...this.log, tip: null, commits: columnsOf([...this.others.values()]) });
      checkTime(this.session, "history partly read");
    }
  }

  private async walk(tip: string, days: number): Promise<Log> {
    await this.loadGraph(tip);
    const since = this.graph.get(tip)!.time - days * DAY - SLACK;
    const wanted = ancestorsOf(tip, this.graph).flatMap(({ sha, time }) => (time > since ? [sha] : []));
    for (const commit of this.others.size === 0 ? this.log.commits.from(0) : []) this.others.set(commit.sha, commit);
    await this.loadCommits(wanted.filter((sha) => !this.others.has(sha)));
    const [parent] = this.graph.get(tip)!.parents;
    const commits = columnsOf(wanted.map((sha) => this.others.get(sha)!).sort(inOrder));
    return { ...this.log, tip, parent, since, commits };
  }
}

export const readerOf = oncePer((session: Session) => new LogReader(session));

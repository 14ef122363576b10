import { obtain } from "../../model/collections.js";
import type { ParsedReport, ReportEntry, ReportFormat, Tally } from "../../model/coverage.js";
import { packProbes, type ProbeId } from "./probes.js";

const MAX_STARTS = 40;

/** One source file's records, while they are read. */
export class EntryDraft {
  readonly probes = new Map<ProbeId, boolean>();
  readonly starts = new Map<number, string>();
  tally: Tally | null = null;

  constructor(
    readonly path: string,
    readonly module = "",
  ) {}

  add(id: ProbeId, hit: boolean): void {
    if (hit || !this.probes.has(id)) this.probes.set(id, hit);
  }

  addStart(line: number, name: string): void {
    if (this.starts.size < MAX_STARTS) this.starts.set(line, name);
  }

  /** Takes in another record of the same file. Totals hold for a single record only. */
  absorb(other: EntryDraft): void {
    this.tally = this.probes.size === 0 ? other.tally : null;
    for (const [id, hit] of other.probes) this.add(id, hit);
    for (const [line, name] of other.starts) this.addStart(line, name);
  }

  finish(): ReportEntry {
    const { path, module, tally, probes } = this;
    const packed = (hit: boolean): string => packProbes([...probes.keys()].filter((id) => probes.get(id) === hit));
    return { path, module, hit: packed(true), missed: packed(false), starts: [...this.starts], tally };
  }
}

/** A report, while it is read. */
export class ReportDraft {
  format: ReportFormat | null = null;
  readonly sources: string[] = [];
  problem: string | null = null;
  private readonly entries = new Map<string, EntryDraft>();

  entry(path: string, module = ""): EntryDraft {
    // A slice of a chunk would keep the whole chunk in memory.
    return obtain(this.entries, `${module}\0${path}`, () => new EntryDraft(Buffer.from(path).toString(), module));
  }

  /** Only the first problem is kept: the others usually follow from it. */
  complain(problem: string): void {
    this.problem ??= problem;
  }

  finish(): ParsedReport {
    if (this.entries.size === 0)
      this.complain("lists no source files; check which files the coverage tool is told to include");
    const { format, sources, problem } = this;
    return { format, sources, problem, entries: [...this.entries.values()].map((entry) => entry.finish()) };
  }
}

export const malformed = (line: number, text: string, consequence: string): string =>
  `is malformed at line ${line} (${JSON.stringify(text.slice(0, 40))}); ${consequence}`;

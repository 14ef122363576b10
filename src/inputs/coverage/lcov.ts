import { EntryDraft, malformed, type ReportDraft } from "./draft.js";
import { isLineNumber } from "./probes.js";

// A count can be negative or written as a float where a counter overflowed.
const LINE_DATA = /^(\d+)\s*,\s*(-?\d+(?:\.\d+)?(?:e\+?\d+)?)\s*(?:,|$)/i;
const FUNCTION = /^(\d+),(?:\d+,)?(.+)/;
const MANGLED = /^(?:[^:]*:)?_{1,2}[RZ]/;
const PLAIN_NAME = /(?:^|\.)([A-Za-z_$][\w$]*)$/;
const TAG = /^[A-Z]+$/;

/** One `SF` section. */
class Section extends EntryDraft {
  readonly totals = { hit: NaN, total: NaN };
  broken = false;
  /** llvm-cov counts a line once for each function on it, so its totals are not those of its `DA` lines. */
  fromLlvm = false;

  addFunction(value: string): void {
    const [, line, name = ""] = FUNCTION.exec(value) ?? [];
    const plain = PLAIN_NAME.exec(name.slice(-200))?.[1];
    if (MANGLED.test(name)) this.fromLlvm = true;
    else if (plain) this.addStart(Number(line), plain);
  }

  /** Returns whether the value was well formed. */
  addLine(value: string): boolean {
    const [, line, count] = LINE_DATA.exec(value) ?? [];
    // Some compilers put generated code on line 0.
    if (isLineNumber(Number(line))) this.add(Number(line), Number(count) > 0);
    return isLineNumber(Number(line)) || Number(line) === 0;
  }

  ownTally(): Section["tally"] {
    const { hit, total } = this.totals;
    return this.fromLlvm && hit >= 0 && hit <= total && total > 0 ? { hit, total } : null;
  }
}

class LcovReader {
  private section: Section | null = null;
  private number = 0;

  constructor(private readonly report: ReportDraft) {}

  read(line: string): void {
    this.number++;
    if (line === "" || line.startsWith("#")) return;
    if (line.startsWith("end_of_record")) return this.closeBefore(line.slice("end_of_record".length));
    const colon = line.indexOf(":");
    const tag = line.slice(0, Math.max(0, colon));
    if (tag === "SF") this.open(line.slice(3).trim());
    else if (!this.readField(tag, line.slice(colon + 1).trim())) this.reject(line);
  }

  end(): void {
    if (this.section && Number.isNaN(this.section.totals.total + this.section.totals.hit)) {
      this.report.complain(
        `is truncated: it ends inside the record of ${this.section.path}, whose figures may be short; write it again`,
      );
    }
    this.close();
  }

  /** Reports that were joined with `cat` can have the next record on the same line. */
  private closeBefore(rest: string): void {
    this.close();
    if (rest.startsWith("SF:")) this.open(rest.slice(3));
  }

  private readField(tag: string, value: string): boolean {
    const { section } = this;
    if (tag === "DA") return section?.addLine(value) ?? false;
    if (section && tag === "FN") section.addFunction(value);
    if (section && /^L[FH]$/.test(tag)) section.totals[tag === "LF" ? "total" : "hit"] = parseInt(value);
    return TAG.test(tag);
  }

  private reject(line: string): void {
    const { section } = this;
    const consequence = section ? `the record of ${section.path} is left out` : "that line is left out";
    this.report.complain(malformed(this.number, line, `${consequence}. If it was cut short, write it again`));
    if (section) section.broken = true;
  }

  private open(path: string): void {
    this.close();
    this.section = new Section(path);
    if (path === "") this.reject("SF:");
  }

  private close(): void {
    const { section } = this;
    this.section = null;
    if (!section || section.broken) return;
    section.tally = section.ownTally();
    this.report.entry(section.path).absorb(section);
  }
}

/** Only line data decides coverage. Unknown tags are passed over, and repeated sections are merged. */
export function readLcov(lines: Iterable<string>, report: ReportDraft): void {
  report.format = "lcov";
  const reader = new LcovReader(report);
  for (const line of lines) reader.read(line.trim());
  reader.end();
}

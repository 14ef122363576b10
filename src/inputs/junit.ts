import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser, type SaxesTagPlain } from "saxes";
import { HealError, messageOf } from "../model/error.js";
import { staysInside } from "./files.js";
import { decodeAnySize } from "./text.js";

export interface TestResults {
  passed: number;
  /** The name of each test that failed or ended in an error. */
  failed: string[];
  skipped: number;
}

/** Where test runners and their manuals put reports. A folder stands for the XML files under it. */
const USUAL_PLACES = [
  ...["", "reports/", "coverage/"].flatMap((folder) => [`${folder}junit.xml`, `${folder}test-results.xml`]),
  ...["report.xml", "test-results", "test-reports", "target/surefire-reports", "build/test-results"],
  ...["target/nextest/default/junit.xml", "target/nextest/ci/junit.xml"],
];

const NOT_RUN = /^(notrun|skipped|disabled|suppressed)$/;

// Runners copy a test's output into the report with its terminal colour codes, which XML forbids.
const FORBIDDEN = /(?![\t\n])\p{Cc}|&#(x0*1?[\da-f]|0*([12]?\d|3[01]));/giu;

/** Counts test cases, and never the totals on suites: those are often missing, or count nested suites twice. */
class Tally {
  readonly results: TestResults = { passed: 0, failed: [], skipped: 0 };
  private suite = "";
  private test: { name: string; outcome: "passed" | "failed" | "skipped" } | null = null;

  open({ name, attributes }: SaxesTagPlain): void {
    if (name === "testsuite") this.suite = attributes.name ?? "";
    else if (name === "testcase") this.begin(attributes);
    else if (name === "failure" || name === "error") this.fail();
    else if (name === "skipped" && this.test?.outcome === "passed") this.test.outcome = "skipped";
  }

  close({ name }: SaxesTagPlain): void {
    if (name !== "testcase" || !this.test) return;
    if (this.test.outcome === "failed") this.results.failed.push(this.test.name);
    else this.results[this.test.outcome]++;
    this.test = null;
  }

  private begin({ classname, name, status = "", result = "" }: Record<string, string>): void {
    const outcome = NOT_RUN.test(status) || NOT_RUN.test(result) ? "skipped" : "passed";
    this.test = { name: [classname, name].filter(Boolean).join(" "), outcome };
  }

  /** Outside a test case, it is a suite that could not start. */
  private fail(): void {
    if (this.test) this.test.outcome = "failed";
    else this.results.failed.push(this.suite);
  }
}

function textOf(path: string): string {
  const content = decodeAnySize(readFileSync(path));
  if ("skipped" in content) throw new Error(content.skipped);
  return content.text;
}

/** null for a file of another kind. */
function readReport(path: string): TestResults | null {
  try {
    const text = textOf(path);
    if (!/<testsuites?[\s/>]/.test(text)) return null;
    const tally = new Tally();
    const parser = new SaxesParser();
    parser.on("opentag", (tag) => tally.open(tag));
    parser.on("closetag", (tag) => tally.close(tag));
    parser.write(text.trimStart().replace(FORBIDDEN, "")).close();
    return tally.results;
  } catch (error) {
    throw new HealError(`${path} cannot be read as a JUnit XML report: ${messageOf(error)}`);
  }
}

/** Links inside a folder are not followed. */
function xmlFilesAt(path: string): string[] {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || (entry.isFile() && /\.xml$/i.test(entry.name)))
    .flatMap(({ name }) => xmlFilesAt(join(path, name)))
    .sort();
}

function reportsAt(path: string): [string, TestResults][] {
  return xmlFilesAt(path).flatMap((file): [string, TestResults][] => {
    const results = readReport(file);
    return results ? [[file, results]] : [];
  });
}

function namedReportsAt(path: string): [string, TestResults][] {
  const reports = reportsAt(path);
  if (reports.length > 0) return reports;
  if (!existsSync(path)) throw new HealError(`${path} does not exist`);
  throw new HealError(`${path} holds no JUnit XML report: no <testsuite> element was found`);
}

/** The results of each report by its absolute path: of those named, or else of those in the usual places. */
export function readTestResults(root: string, named?: readonly string[]): Map<string, TestResults> {
  if (named) return new Map(named.flatMap(namedReportsAt));
  const places = USUAL_PLACES.filter((place) => existsSync(join(root, place)) && staysInside(root, place));
  return new Map(places.flatMap((place) => reportsAt(join(root, place))));
}

import { relative } from "node:path";
import type { TestResults } from "../../inputs/junit.js";
import { round, sum } from "../../model/collections.js";
import type { Coverage, FileCoverage } from "../../model/coverage.js";
import type { FunctionFacts } from "../../model/facts.js";
import { isScoredOnPaths, type Finding } from "../../model/finding.js";
import type { Input, Lead } from "../../model/profile.js";
import type { Scan } from "../../model/scan.js";
import { count, grouped, listed } from "../../model/words.js";
import { atFunction, wholeFile } from "../../observers/sections.js";
import { coveredText, tallyText } from "../../observers/test/explain-coverage.js";
import { REPORTS_KEY } from "../../observers/test/locate.js";
import { gini } from "./axes.js";

const MOST_LEADS = 3;

const unknown = (detail: string): Input => ({ value: null, detail, leads: [] });

const leadOf = ({ id, severity, location, summary }: Finding): Lead => ({
  location,
  summary,
  finding: { id, severity },
});

const openFindings = ({ report }: Scan): Finding[] => report.findings.filter(({ accepted }) => !accepted);

const isFileCoverage = ({ key, values }: Finding): boolean => key === "" && "coverage" in values;

function coveredFiles({ project }: Scan, coverage: Coverage): (FileCoverage & { path: string })[] {
  return project.code.flatMap(({ path }) => {
    const file = coverage.file(path);
    return file ? [{ ...file, path }] : [];
  });
}

export function coverageInputs(scan: Scan, coverage: Coverage): { coverage: Input; coverage_gini: Input } {
  const reports = listed(coverage.reports.map(({ path }) => path));
  if (coverage.overall === null) {
    const why = reports ? `no production code is listed in ${reports}` : "no report was found";
    return {
      coverage: unknown(`${why}. Have the tests write one, such as coverage/lcov.info, or set ${REPORTS_KEY}.`),
      coverage_gini: unknown("it needs the same report."),
    };
  }
  const files = coveredFiles(scan, coverage);
  const measured = files.filter(({ absent }) => !absent).length;
  const findings = openFindings(scan).filter(isFileCoverage);
  const lead = (file: (typeof files)[number]): Lead => {
    const finding = findings.find(({ location }) => location.file === file.path);
    const summary = `${coveredText(file.share)}, ${tallyText(file, file.unit)}`;
    return finding ? leadOf(finding) : { location: wholeFile(file.path), summary, finding: null };
  };
  const gaps = files.filter(({ share }) => share < 1).sort((a, b) => b.total - b.hit - (a.total - a.hit));
  const best = files.reduce((most, { share }) => Math.max(most, share), 0);
  const behind = gaps.filter(({ share }) => share < best).sort((a, b) => a.share - b.share);
  return {
    coverage: {
      value: round(coverage.overall, 4),
      detail: `over ${grouped(measured)} of ${count(scan.project.code.length, "production file")}, from ${reports}`,
      leads: gaps.slice(0, MOST_LEADS).map(lead),
    },
    coverage_gini: {
      value: round(gini(files.map(({ share }) => share)), 4),
      detail: `the Gini coefficient over ${count(files.length, "file")}; 0 is even`,
      leads: behind.slice(0, MOST_LEADS).map(lead),
    },
  };
}

export function passRateInput(root: string, reports: ReadonlyMap<string, TestResults>): Input {
  if (reports.size === 0)
    return unknown("no JUnit XML report was found. Have the tests write one, and pass it with --junit.");
  const from = listed([...reports.keys()].map((path) => relative(root, path).replaceAll("\\", "/")));
  const results = [...reports.values()];
  const failed = results.flatMap((report) => report.failed);
  const passed = sum(results.map((report) => report.passed));
  const run = passed + failed.length;
  if (run === 0) return unknown(`no test ran in ${from}. Pass another report with --junit.`);
  const skipped = sum(results.map((report) => report.skipped));
  return {
    value: passed / run,
    detail: `${grouped(passed)} of ${count(run, "test")}${skipped > 0 ? `, and ${grouped(skipped)} skipped` : ""}, from ${from}`,
    leads: failed.slice(0, MOST_LEADS).map((name) => ({ location: null, summary: `failed: ${name}`, finding: null })),
  };
}

/** An override inherits its documentation. */
const isPublic = ({ exported, overrides, test, kind }: FunctionFacts): boolean =>
  exported && !overrides && !test && (kind === "function" || kind === "method");

export function documentedInput({ project }: Scan): Input {
  const units = project.code.flatMap(({ path, facts }) => {
    const commits = project.history.commitsOf(path).length;
    const own = facts().functions.filter(isPublic);
    return own.map((unit) => ({ path, unit, weight: unit.ccn * (commits + 1) }));
  });
  if (units.length === 0) return unknown("there is no public function in a language that heal parses.");
  const bare = units.filter(({ unit }) => !unit.documented).sort((a, b) => b.weight - a.weight);
  const documented = units.length - bare.length;
  return {
    value: round(documented / units.length, 4),
    detail: `${grouped(documented)} of ${count(units.length, "public function")} with a doc comment`,
    leads: bare.slice(0, MOST_LEADS).map(({ path, unit }) => ({
      location: atFunction(path, unit),
      summary: `no doc comment, ccn ${unit.ccn}`,
      finding: null,
    })),
  };
}

export function meanCcnInput(scan: Scan): Input {
  const { mean_ccn, functions } = scan.report.totals;
  if (mean_ccn === null) return unknown("there is no function in a language that heal parses.");
  return {
    value: mean_ccn,
    detail: `paths through a function, over ${count(functions, "function")}`,
    leads: openFindings(scan).filter(isScoredOnPaths).slice(0, MOST_LEADS).map(leadOf),
  };
}

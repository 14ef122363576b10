import type { Annotation, Rule } from "../model/annotation.js";
import type { Check, Limit } from "../model/comparison.js";
import { setbacksOf, type ChangedFinding, type Finding } from "../model/finding.js";
import type { ChangeNote } from "../model/notes.js";
import { capitalised, count, listed, rangeText } from "../model/words.js";
import { changeAnnotation, changeOf, changeRow, creepOf, noteRow, tallyOf } from "./changes.js";
import { markdownPart, markdownParts, printableDiff, rowGroups, shortBase } from "./diff.js";
import { annotationOf, fullRows, where } from "./findings.js";
import type { Printable } from "./formats/index.js";
import { codeSpan, markdownPage, markdownText } from "./formats/markdown.js";
import { safe, wrap, type Screen } from "./text.js";

const NAMES: Record<Limit["name"], string> = {
  debt_density: "debt density",
  mean_ccn: "mean ccn",
  coverage: "coverage",
};

export function limitLine({ name, value, limit, bound, met }: Limit): string {
  const unit = name === "coverage" ? "%" : "";
  const state = { true: "ok", false: "not met", null: "cannot be judged" }[String(met)];
  return `${NAMES[name]} ${value === null ? "unknown" : value + unit}, limit at ${bound === "max" ? "most" : "least"} ${limit}${unit}: ${state}`;
}

const failingNotes = ({ notes, failures }: Check): ChangeNote[] =>
  notes.filter(({ id }) => failures.some((one) => one.id === id));

function headline(check: Check): string {
  const found = tallyOf({ ...check, improved: [], resolved: [], notes: [] }) || "no new debt";
  const [unmet, notes] = [check.limits.filter(({ met }) => !met).length, failingNotes(check).length];
  const named = check.base?.startsWith(check.against) ? "" : ` (${safe(check.against)})`;
  return [
    `check ${check.verdict === "pass" ? "passed" : "failed"}: ${found} at ${capitalised(check.fail_on)} or above since ${shortBase(check)}${named}`,
    ...(notes > 0 ? [`${count(notes, "note")} that [check] names`] : []),
    ...(unmet > 0 ? [`${count(unmet, "limit")} not met`] : []),
  ].join("; ");
}

/** "added lines 88-97; get back to cognitive 28" */
function wayOut({ failures }: Check, finding: Finding | ChangedFinding): string {
  const { added, back_to, under } = failures.find(({ id }) => id === finding.id)!;
  const spans = added.map(({ line, end_line }) => rangeText([line, end_line]));
  const isOneLine = spans.length === 1 && added[0]!.line === added[0]!.end_line;
  // In the terms of the line above it, which shows raw values.
  const raw = "before" in finding ? finding.before.values : {};
  const back = Object.entries(back_to).map(([scale, value]) => `${scale.replaceAll("_", " ")} ${raw[scale] ?? value}`);
  const most = Object.entries(under).map(([scale, value]) => `${scale.replaceAll("_", " ")} under ${value}`);
  const file = added[0] && added[0].file !== finding.location.file ? ` of ${safe(added[0].file)}` : "";
  return [
    ...(spans.length > 0 ? [`added ${isOneLine ? "line" : "lines"} ${listed(spans, 8)}${file}`] : []),
    ...(back.length > 0 ? [`get back to ${back.join(" and ")}`] : []),
    ...(most.length > 0 ? [`bring ${most.join(" and ")}`] : []),
  ].join("; ");
}

const blame = (check: Check, finding: Finding): string =>
  [changeOf(finding), wayOut(check, finding)].filter(Boolean).join("; ");

/** What passed, and a reviewer should know of. A note is in the list of notes too, so its waiver has an id of its own. */
function letThrough({ tolerated, crept, waived, notes }: Check): Annotation[] {
  const waiverOf = (id: string): string | undefined =>
    waived.flatMap((one) => (one.id === id ? `waived in ${one.commit.slice(0, 10)}: ${one.reason}` : []))[0];
  const ofFindings = tolerated.flatMap((finding) => {
    const creep = crept.find(({ id }) => id === finding.id);
    const why = waiverOf(finding.id) ?? (creep && creepOf(finding, creep));
    return why ? { ...annotationOf(finding, `${changeOf(finding)}; ${why}`), severity: null } : [];
  });
  const ofNotes = notes.flatMap((note) => {
    const message = waiverOf(note.id);
    return message ? { ...changeAnnotation(note), id: `${note.id}-waived`, message } : [];
  });
  return [...ofFindings, ...ofNotes];
}

/** The rest of what passed, in one sentence. */
function smallSteps(check: Check): string[] {
  const told = new Set([...check.waived, ...check.crept].map(({ id }) => id));
  const { length } = check.tolerated.filter(({ id }) => !told.has(id));
  if (length === 0) return [];
  const command = check.base ? `heal diff ${shortBase(check)}` : "heal diff";
  return [`Passed as a small step or as old debt in a new shape: ${count(length, "finding")}. See ${command}.`];
}

/** A commit that a pre-commit hook refuses has no message yet, so the waiver goes in past the hook. */
function howToWaive({ failures: [first] }: Check, staged: boolean): [advice: string, command: string] | [] {
  const command = staged ? 'git commit --no-verify -m "<message>"' : "git commit --allow-empty";
  return first
    ? [
        "To let this one change through, with a reason that reviewers will see:",
        `${command} -m "Heal-Waive: ${first.id} <reason>"`,
      ]
    : [];
}

function inTerminal(check: Check, staged: boolean, screen: Screen): string[] {
  const { red, green, dim, bold } = screen.colours;
  const failing = setbacksOf(check);
  const rows = fullRows(failing.map(changeRow), screen, { whole: true }).flatMap((lines, at) => {
    const way = wayOut(check, failing[at]!);
    return way ? [...lines, ...wrap(way, screen.width - 4).map((line) => `    ${line}`)] : lines;
  });
  const named = failingNotes(check);
  const notes = {
    "Notes that fail": named.map(noteRow),
    Notes: check.notes.filter((note) => !named.includes(note)).map(noteRow),
  };
  const passed = letThrough(check).flatMap(({ location, message }) =>
    wrap(`${where(location)}  ${safe(message)}`, screen.width, "  "),
  );
  const [advice, command] = howToWaive(check, staged);
  const hints = [
    ...smallSteps(check),
    ...(failing.length > 0 ? ["heal next <id> gives a work order."] : []),
    ...(advice ? [advice] : []),
  ].flatMap((hint) => wrap(hint, screen.width));
  return [
    ...wrap(`heal  ${headline(check)}`, screen.width).map(check.verdict === "pass" ? green : red),
    ...check.limits.map((limit) => `  ${limitLine(limit)}`),
    ...(rows.length > 0 ? ["", ...rows] : []),
    ...rowGroups(notes, screen),
    ...(passed.length > 0 ? ["", bold("Let through"), ...passed] : []),
    ...(hints.length > 0 ? ["", ...hints.map(dim)] : []),
    ...(command ? [dim(`  ${command}`)] : []),
  ];
}

function inMarkdown(check: Check, staged: boolean): string {
  const named = failingNotes(check);
  const [advice, command] = howToWaive(check, staged);
  const others = { ...check, notes: check.notes.filter((note) => !named.includes(note)) };
  return markdownPage(`heal ${markdownText(headline(check))}`, [
    check.limits.map((limit) => `- ${limitLine(limit)}`),
    markdownPart("Notes that fail", named.map(changeAnnotation)),
    ...markdownParts(others, (finding) => blame(check, finding)),
    markdownPart("Let through", letThrough(check)),
    smallSteps(check),
    command ? [`${advice} ${codeSpan(command)}`] : [],
  ]);
}

/** On a line that the change added, since a pull request shows no annotation outside its diff. */
function failureAnnotation(check: Check, finding: Finding): Annotation {
  const [added] = check.failures.find(({ id }) => id === finding.id)!.added;
  const annotation = annotationOf(finding, blame(check, finding));
  return added?.file === finding.location.file ? { ...annotation, location: added } : annotation;
}

export function printableCheck(check: Check, rules: readonly Rule[], staged = false): Printable {
  const named = failingNotes(check);
  return {
    ...printableDiff(check, rules),
    terminal: (screen) => inTerminal(check, staged, screen),
    markdown: () => inMarkdown(check, staged),
    annotations: () => [
      ...setbacksOf(check).map((finding) => failureAnnotation(check, finding)),
      ...check.notes.map((note) => ({
        ...changeAnnotation(note),
        ...(named.includes(note) && { severity: "high" as const }),
      })),
      ...letThrough(check),
    ],
    failures: check.limits.filter(({ met }) => !met).map(limitLine),
  };
}

import type { FunctionFacts } from "../../model/facts.js";
import type { Location } from "../../model/finding.js";
import type { Section } from "../../model/observer.js";
import type { CodeFile, Project } from "../../model/project.js";
import { count } from "../../model/words.js";
import { asBackground, atFunction, atLine, shortSection } from "../sections.js";
import { callersOf, mentionsOf } from "./graph/callers.js";
import { callGraph, type CallGraph, type FunctionRef, type FunctionRole } from "./graph/calls.js";
import { importGraph, importRateSection, rateText } from "./graph/imports.js";

const ROLES: Record<FunctionRole, string> = {
  "entry point": "called from outside this code, so its signature is not yours to change",
  orchestrator: "it mostly calls other functions of this repository",
  "I/O wrapper": "it mostly reads or writes something outside the program",
  logic: "it makes its own decisions",
};

/** The function that a location names. Several can start on one line. */
export function functionAt(file: CodeFile, { line, symbol }: Location): FunctionFacts | undefined {
  return file.facts().functions.find((unit) => unit.symbol === symbol && unit.line <= line && line <= unit.endLine);
}

async function callerRows(project: Project, fn: FunctionRef): Promise<Section["rows"]> {
  if (fn.unit.kind === "callback") return [{ text: "whatever it is handed to" }];
  const rows = (await callersOf(project, fn)).map(({ caller, lines, likely }) => ({
    text: [
      caller.unit.symbol,
      ...(lines.length > 1 ? [count(lines.length, "call")] : []),
      ...(likely ? [`likely: ${likely}`] : []),
    ].join(", "),
    location: atLine(caller.file, lines[0]!),
  }));
  if (rows.length > 0) return rows;
  const mentions = await mentionsOf(project, fn);
  if (mentions.length > 0) return mentions.map((location) => ({ text: "names it without a call", location }));
  return [{ text: "nothing in production code names it, so a framework, a test or another project calls it, if any" }];
}

function calleeRows(graph: CallGraph, file: string, unit: FunctionFacts): Section["rows"] {
  const callees = new Map(graph.calleesOf(file, unit.key).map(({ callee }) => [callee.unit, callee.file]));
  return [...callees].map(([callee, path]) => ({ text: callee.symbol, location: atFunction(path, callee) }));
}

async function aroundFunction(project: Project, file: string, unit: FunctionFacts): Promise<Section[]> {
  const graph = await callGraph(project);
  const role = graph.roleOf(file, unit);
  const doubtful = graph.unresolvedCalls(graph.audienceOf(file), unit.name).length;
  const resolved = importRateSection((await importGraph(project)).rate);
  resolved.rows.push({
    text: rateText(graph.rate(graph.audienceOf(file)), "calls in the files that can reach this one"),
  });
  if (doubtful > 0)
    resolved.rows.push({ text: `${count(doubtful, "other call")} of that name may be to this function` });
  return [
    asBackground({ title: "Role", rows: [{ text: `${role}: ${ROLES[role]}` }] }),
    ...shortSection("Callers", await callerRows(project, { file, unit })),
    ...shortSection("Callees", calleeRows(graph, file, unit)).map(asBackground),
    asBackground(resolved),
  ];
}

/** A function's role, callers and callees. Nothing for a location that is not a production function. */
export async function contextOf(project: Project, location: Location): Promise<Section[]> {
  const file = project.codeFile(location.file);
  const unit = file && functionAt(file, location);
  return unit ? aroundFunction(project, location.file, unit) : [];
}

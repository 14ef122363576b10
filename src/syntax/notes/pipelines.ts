import { append } from "../../model/collections.js";
import type { Pipeline } from "../../model/notes.js";
import type { Unit } from "../unit.js";
import type { CallSite, IndexedFile } from "./file.js";

const TRANSFORM = /^(map|filter|flat_?map|filter_map|reduce|fold|scan|zip|flat(ten)?|(take|skip)_?while|(to)?sorted)$/i;
const FINISH = /^(collect|sum|count|any|all|some|every|find|min|max|join|list|set|sort|for_?each|take|skip|slice)$/i;

const isStage = ({ name }: CallSite): boolean => TRANSFORM.test(name) || FINISH.test(name);

/** The stages that end in a call, first to last: along `a.map(f).filter(g)`, or into `sum(map(f, a))`. */
function stagesOf(file: IndexedFile, call: CallSite, seen: Set<CallSite>): string[] {
  seen.add(call);
  const source = file.callAt(call.object) ?? (call.object ? undefined : file.callAt(call.args.at(-1)));
  const clauses = call.args.at(-1)?.find("for_in_clause")?.parent;
  const inline = clauses ? [...clauses.all("if_clause").map(() => "filter"), "map"] : [];
  return [...(source ? stagesOf(file, source, seen) : []), ...inline, ...(isStage(call) ? [call.name] : [])];
}

/** Chains of two stages or more that transform a sequence. A builder's chain has no such stage. */
export function pipelinesOf(file: IndexedFile): Map<Unit, Pipeline[]> {
  const pipelines = new Map<Unit, Pipeline[]>();
  const seen = new Set<CallSite>();
  const outermostFirst = file.calls
    .filter(isStage)
    .sort((a, b) => a.node.start - b.node.start || b.node.end - a.node.end);
  for (const call of outermostFirst) {
    const stages = seen.has(call) ? [] : stagesOf(file, call, seen);
    if (stages.length < 2 || !stages.some((stage) => TRANSFORM.test(stage))) continue;
    file.hostsOf(call.unit).forEach((host) => append(pipelines, host, { line: call.node.line, stages }));
  }
  return pipelines;
}

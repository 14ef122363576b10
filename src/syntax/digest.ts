import { groupBy, sum } from "../model/collections.js";
import {
  isScored,
  NOTABLE,
  type Digest,
  type FileFacts,
  type FunctionFacts,
  type FunctionScore,
} from "../model/facts.js";

/** One-line callbacks would pull every percentile down to the floor, so calibration leaves them out. */
const MIN_CALIBRATED_CCN = 3;

function scoreOf(unit: FunctionFacts): FunctionScore {
  const { symbol, key, line, endLine, ccn, cognitive, nesting, discount, length, skippableShare, body } = unit;
  return { symbol, key, line, endLine, ccn, cognitive, nesting, discount, length, skippableShare, body };
}

export function digestOf(facts: FileFacts): Digest {
  const scored = facts.functions.filter(isScored);
  const methods = groupBy(scored, (unit) => unit.owner);
  return {
    lines: facts.lines,
    codeLines: facts.codeLines,
    partial: facts.errorLines.length > 0,
    complexity: sum(scored.map((unit) => unit.ccn)),
    functions: scored.length,
    samples: scored.flatMap(({ ccn, cognitive }) => (ccn >= MIN_CALIBRATED_CCN ? [ccn, cognitive] : [])),
    notable: scored.filter(({ ccn, cognitive }) => Math.max(ccn, cognitive) >= NOTABLE).map(scoreOf),
    freeFunctions: scored.filter(({ kind, parent }) => kind === "function" && parent === null).length,
    classes: facts.classes.flatMap(({ name }) =>
      methods.has(name) ? [{ name, methods: methods.get(name)!.length }] : [],
    ),
    namespace: facts.namespace,
    suppressions: facts.suppressions,
  };
}

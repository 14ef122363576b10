// Compares heal's scores with another tool's on the production functions of a repository.
//   npx tsx studies/oracles/compare.ts <tool> <repository> [--program <path>] [--language <name>] [--show <n>] [--all-roles]
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { decode } from "../../src/inputs/text.js";
import { groupBy, sum } from "../../src/model/collections.js";
import { isScored, type FunctionFacts } from "../../src/model/facts.js";
import { analyse, parseFile } from "../../src/languages/analyse.js";
import { languageOf } from "../../src/languages/index.js";
import type { SyntaxNode } from "../../src/syntax/node.js";
import { productionFiles, trackedFiles } from "./files.js";
import * as rules from "./rules.js";
import * as tools from "./tools.js";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    "all-roles": { type: "boolean" },
    program: { type: "string" },
    language: { type: "string" },
    show: { type: "string", default: "0" },
  },
});
const [name = "", repository] = positionals;

const ORACLES: Record<string, { languages: string[]; score: "ccn" | "cognitive"; rules: rules.Rules }> = {
  eslint: { languages: ["typescript", "javascript"], score: "ccn", rules: {} },
  radon: { languages: ["python"], score: "ccn", rules: rules.radon },
  complexipy: { languages: ["python"], score: "cognitive", rules: rules.complexipy },
  gocyclo: { languages: ["go"], score: "ccn", rules: rules.gocyclo },
  gocognit: { languages: ["go"], score: "cognitive", rules: rules.gocognit },
  lizard: {
    languages: values.language?.split(",") ?? [],
    score: "ccn",
    rules: rules.lizard[values.language?.split(",")[0] ?? ""] ?? {},
  },
};
const oracle = ORACLES[name];
if (!oracle?.languages.length || !repository) {
  throw new Error(`give one of ${Object.keys(ORACLES).join(", ")}, a repository and, for lizard, --language`);
}

const root = realpathSync(repository);
const files = (values["all-roles"] ? trackedFiles : productionFiles)(root).filter((file) =>
  oracle.languages.includes(languageOf(file) ?? ""),
);
const rowsByFile = groupBy((tools as any)[name](values.program ?? name, root, files) as tools.Row[], (row) => row.file);

const flatten = (node: SyntaxNode): SyntaxNode[] => [node, ...node.children.flatMap(flatten)];

function nestedIn(units: FunctionFacts[], outer: FunctionFacts, outerLevel = 0): rules.Subject["nested"] {
  const index = units.indexOf(outer);
  return units
    .filter((unit) => unit.parent === index)
    .flatMap((unit) => {
      const around = outer.points.filter((point) => point.line < unit.line && point.endLine >= unit.endLine);
      const level =
        outerLevel + 1 + Math.max(0, ...around.map((point) => point.depth + Number(point.construct !== "case")));
      return [{ unit, level }, ...nestedIn(units, unit, level)];
    });
}

/** Functions that the tool does not tell apart are paired by their scores, then in order. */
function take(units: FunctionFacts[], row: tools.Row) {
  const found = units.filter((unit) =>
    row.name ? unit.symbol === row.name : unit.line === row.line || unit.endLine === row.endLine,
  );
  const unit =
    found.find((unit) => unit.line === row.line) ?? found.find((unit) => unit[oracle!.score] === row.value) ?? found[0];
  return unit && units.splice(units.indexOf(unit), 1)[0];
}

const tally = { compared: 0, equal: 0, byRule: 0, onlyTool: 0, onlyHeal: 0 };
const ruleUses = new Map<string, number>();
const unexplained: string[] = [];

function judge(file: string, subject: rules.Subject, value: number) {
  const own = subject.unit[oracle!.score];
  const applied = Object.entries(oracle!.rules).map(([rule, amount]) => [rule, amount(subject)] as const);
  const expected = own + sum(applied.map(([, amount]) => amount));
  tally.compared++;
  if (own === value) tally.equal++;
  else if (expected === value) {
    tally.byRule++;
    for (const [rule, amount] of applied) if (amount) ruleUses.set(rule, (ruleUses.get(rule) ?? 0) + 1);
  } else {
    const { line, endLine, symbol } = subject.unit;
    const points = [subject, ...subject.nested].flatMap(({ unit }) => unit.points);
    const constructs = [...new Set(points.map((point) => point.construct))].join(", ");
    unexplained.push(
      `${file}:${line}-${endLine} ${symbol}: heal ${own}, by the rules ${expected}, ${name} ${value} (${constructs})`,
    );
  }
}

for (const file of files) {
  const content = decode(readFileSync(join(root, file)));
  if ("skipped" in content) continue;
  const [analysis, tree] = [await analyse(file, content.text), await parseFile(file, content.text)];
  if ("skipped" in analysis || "skipped" in tree) continue;
  const { functions } = analysis.facts;
  const [nodes, lines] = [flatten(tree.root), content.text.split("\n")];
  const open = functions.filter((unit) => unit.kind !== "top-level" && (unit.test || isScored(unit)));
  for (const row of rowsByFile.get(file) ?? []) {
    const unit = take(open, row);
    if (!unit) tally.onlyTool++;
    if (!unit || unit.test) continue;
    const subject = {
      unit,
      nested: nestedIn(functions, unit),
      get nodes() {
        return nodes.filter((node) => node.line >= unit.line && node.endLine <= unit.endLine);
      },
      text: lines.slice(unit.line - 1, unit.endLine).join("\n"),
    };
    judge(file, subject, row.value);
  }
  tally.onlyHeal += open.filter((unit) => unit.parent === null && !unit.test).length;
}

const share = (amount: number) => `${amount} (${((100 * amount) / tally.compared).toFixed(1)}%)`;
console.log(`${name}: ${tally.compared} functions in ${files.length} files`);
console.log(`  equal ${share(tally.equal)}; equal or differing by a rule ${share(tally.equal + tally.byRule)}`);
console.log(`  unpaired: ${tally.onlyTool} of the tool's, ${tally.onlyHeal} of heal's outermost`);
for (const [rule, uses] of ruleUses) console.log(`  ${name} ${rule}: ${uses}`);
for (const line of unexplained.slice(0, Number(values.show))) console.log(`  ${line}`);

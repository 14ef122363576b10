// Measures the reference ladders of calibration/code.json: each percentile's median over several repositories.
//   npx tsx studies/oracles/ladder.ts <repository>…
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decode } from "../../src/inputs/text.js";
import { analyse } from "../../src/languages/analyse.js";
import { hasGrammar } from "../../src/languages/index.js";
import { productionFiles } from "./files.js";

const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]!;

async function samplesOf(root: string) {
  const samples: number[] = [];
  for (const file of productionFiles(root).filter(hasGrammar)) {
    const content = decode(readFileSync(join(root, file)));
    const analysis = "text" in content ? await analyse(file, content.text) : content;
    if ("digest" in analysis) samples.push(...analysis.digest.samples);
  }
  return samples;
}

const rows: number[][] = [];
console.log("ccn p75 p90 p95, then cognitive p75 p90 p95");
for (const root of process.argv.slice(2)) {
  const samples = await samplesOf(root);
  const scores = [0, 1].map((kind) => samples.filter((_, at) => at % 2 === kind));
  rows.push(scores.flatMap((values) => [0.75, 0.9, 0.95].map((share) => percentile(values, share))));
  console.log(`${rows.at(-1)!.join(" ")}  ${basename(root)}, ${samples.length / 2} functions`);
}
const columns = rows[0]!.map((_, column) => rows.map((row) => row[column]!));
console.log(`${columns.map((column) => percentile(column, 0.5)).join(" ")}  median`);

// Writes shuffled packets for blind readers, and a key that they must not see.
//
//   npx tsx studies/agreement/packet.ts <earlier heal.cjs> <heal.cjs> <clones> <packets> <key file>
//
// <clones> holds a checkout of each repository, named owner+name. The items are the earlier build's first 20, the
// Critical and High findings among this build's first 20, and decoys.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Explanation } from "../../src/model/explanation.js";
import { locationsOf, type Location } from "../../src/model/finding.js";
import { ask, commitOf, isRead, isUrgent, keyLine, listOf, placeIn, standingIn, TOP, type Entry } from "./sample.js";

const DECOYS = 2;
const PACKET_BYTES = 85_000;
const FUNCTION_LINES = 220;
const COPY_LINES = 50;
const COPIES = 3;
const LINE_LENGTH = 160;

const CLAIMS: Record<string, string> = {
  complexity: "This function is complex enough to be hard to follow, test or change.",
  duplication: "These are copies of one piece of code, which should be in one place.",
  god_object: "This class or module is too large and does too many jobs.",
  lcom: "This class is really several unrelated classes.",
  hub: "So much passes through this file that it is a bottleneck, and risky to change.",
  change_coupling: "These two files must be changed together, in a way that shows a flaw in the design.",
  import_cycle: "These files import each other, in a way that makes them harder to understand or change.",
};

const [earlier, heal, clones, packets, keyFile] = process.argv.slice(2) as [string, string, string, string, string];

function shuffled<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  const hashed = items.map((item) => ({ item, hash: createHash("sha1").update(nameOf(item)).digest("hex") }));
  return hashed.sort((a, b) => (a.hash < b.hash ? -1 : 1)).map(({ item }) => item);
}

function codeAt(clone: string, { file, line, end_line }: Location, most: number): string {
  const all = readFileSync(join(clone, file), "utf8").split(/\r?\n/);
  const lines = all.slice(line - 1, end_line).filter((text) => text.trim() !== "");
  const indentOf = (text: string): number => text.replaceAll("\t", "    ").search(/\S/);
  const indents = [...new Set(lines.map(indentOf))].sort((a, b) => a - b);
  const shown = lines
    .slice(0, most)
    .map((text) => " ".repeat(indents.indexOf(indentOf(text))) + text.trim().slice(0, LINE_LENGTH));
  const cut = lines.length > most ? [`[cut: ${most} of its ${lines.length} lines are shown]`] : [];
  return [`--- ${file}:${line}`, ...shown, ...cut].join("\n");
}

type Item = Entry & { clone: string; metric: string; places: Location[] };

function factsOf({ clone, id, now, places }: Item): string {
  const location = places[0]!;
  const { finding, sections } = ask<Explanation>(now ? heal : earlier, clone, "explain", id);
  const parts = sections
    .filter(({ title }) => title !== "Limits")
    .flatMap(({ title, rows }) => [title, ...rows.map((row) => `  ${row.location?.file ?? ""} ${row.text}`)]);
  return [`--- ${location.file} ${location.symbol ?? ""}`, finding!.summary.replace(/, ccn .*/, ""), ...parts].join(
    "\n",
  );
}

function evidenceOf(item: Item): string {
  if (item.metric === "complexity") return codeAt(item.clone, item.places[0]!, FUNCTION_LINES);
  if (item.metric !== "duplication") return factsOf(item);
  const copies = item.places;
  const shown = copies.slice(0, COPIES).map((copy) => codeAt(item.clone, copy, COPY_LINES));
  return [`${copies.length} places`, ...shown].join("\n");
}

interface Measured {
  files: { file: string; role: string; functions: (Omit<Location, "file"> & { cognitive: number })[] }[];
}

/** Functions that make a few decisions and are on no list. */
function decoysIn(clone: string): Pick<Item, "id" | "metric" | "places">[] {
  const { files } = ask<Measured>(heal, clone, "metrics", "--functions");
  const mild = files
    .filter(({ role }) => role === "production")
    .flatMap(({ file, functions }) => functions.map((unit) => ({ ...unit, file })))
    .filter(({ cognitive }) => cognitive >= 4 && cognitive < 8)
    .map((place) => ({ id: `decoy-${encodeURI(place.file)}:${place.line}`, metric: "complexity", places: [place] }));
  return shuffled(mild, ({ id }) => id).slice(0, DECOYS);
}

function itemsIn(clone: string): Item[] {
  const [before, now] = [listOf(earlier, clone), listOf(heal, clone)];
  const heads = new Map([...before.slice(0, TOP), ...now.slice(0, TOP)].map((finding) => [finding.id, finding]));
  const found = [...heads.values()].map((one) => ({ id: one.id, metric: one.metric, places: locationsOf(one) }));
  const source = { clone, repository: basename(clone).replace("+", "/"), commit: commitOf(clone) };
  const placed = (item: (typeof found)[number]): Item => ({
    ...source,
    ...item,
    before: placeIn(before, item.id),
    ...standingIn(now, item.id),
  });
  return [
    ...found.map(placed).filter((item) => isRead(item.before) || isUrgent(item.now)),
    ...decoysIn(clone).map(placed),
  ];
}

const unshuffled = readdirSync(clones).flatMap((name) => itemsIn(join(clones, name)));
const items = shuffled(unshuffled, ({ repository, id }) => `${repository} ${id}`);

const texts = [""];
items.forEach((item, at) => {
  const text = `===== ITEM ${at + 1}\nClaim: ${CLAIMS[item.metric]}\n${evidenceOf(item)}\n\n`;
  if (Buffer.byteLength(texts.at(-1)! + text) > PACKET_BYTES) texts.push("");
  texts[texts.length - 1] += text;
});

mkdirSync(packets, { recursive: true });
cpSync(new URL("question.md", import.meta.url), join(packets, "question.md"));
texts.forEach((text, at) => writeFileSync(join(packets, `packet-${String(at + 1).padStart(2, "0")}.txt`), text));
writeFileSync(keyFile, items.map(keyLine).join(""));
console.log(`${items.length} items in ${texts.length} packets`);

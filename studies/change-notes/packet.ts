// Writes shuffled packets for blind readers, and a key that they must not see.
// Usage: npx tsx studies/change-notes/packet.ts <clones> <replays> <packets> <key file> [--most 3]
// <clones> holds each repository as owner+name, and <replays> the output of replay.ts for each, as owner+name.jsonl.
// --most caps the items of one kind from one commit, so that one sweeping commit does not decide a figure.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { groupBy } from "../../src/model/collections.js";
import { GATE, type Item } from "./clone.js";
import { evidenceOf } from "./evidence.js";

const PACKET_BYTES = 85_000;

/** A note's message is its claim. A block's holds only figures. */
const CLAIMS: Record<string, string> = {
  complexity: "The commit adds a function that is too hard to follow, or makes one clearly harder.",
  duplication: "The commit copies code that should be in one place.",
  god_object: "The commit makes a class or module too large, with too many jobs.",
  lcom: "The commit makes a class that is really several unrelated classes.",
  hub: "The commit makes a file a bottleneck that too much passes through.",
  import_cycle: "The commit makes files import each other, or draws more files into such a cycle.",
};

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { most: { type: "string", default: "3" } },
});
const [clones, replays, packets, keyFile] = positionals;
const most = Number(options.most);
if (!clones || !replays || !packets || !keyFile || !(most >= 1))
  throw new Error("usage: packet.ts <clones> <replays> <packets> <key file> [--most 3]");
if (resolve(dirname(keyFile)) === resolve(packets)) throw new Error("the key must lie outside the packets' folder");
if (existsSync(packets) && readdirSync(packets).length > 0) throw new Error(`${packets} is not empty`);

type Entry = Item & { repository: string };

const kindOf = ({ detector, id, doubtful }: Item): string =>
  detector === GATE ? `${GATE}:${id.replace(/-\w+$/, "")}` : `${doubtful ? "doubtful:" : ""}${detector}`;

/** In the order of a hash, which is the same on every run. */
function shuffled(entries: readonly Entry[], seed: string): Entry[] {
  const hashOf = ({ commit, id }: Entry): string => createHash("sha1").update(`${seed} ${commit} ${id}`).digest("hex");
  return [...entries].sort((a, b) => (hashOf(a) < hashOf(b) ? -1 : 1));
}

function textOf(entry: Entry, number: number): string {
  const { repository, location, message } = entry;
  const general = CLAIMS[kindOf(entry).slice(GATE.length + 1)];
  const claim = `${entry.detector === GATE && general ? `${general} ` : ""}${location.file}:${location.line}: ${message}`;
  return `===== ITEM ${number}\nClaim: ${claim}\n${evidenceOf(join(clones!, repository), entry)}\n\n`;
}

const all = readdirSync(replays)
  .filter((name) => name.endsWith(".jsonl"))
  .flatMap((name) =>
    readFileSync(join(replays, name), "utf8")
      .split("\n")
      .filter(Boolean)
      .map((line): Entry => ({ ...(JSON.parse(line) as Item), repository: basename(name, ".jsonl") })),
  );
const groupOf = (entry: Entry): string => `${entry.repository} ${entry.commit} ${kindOf(entry)}`;
const groups = groupBy(all, groupOf);
const chosen = shuffled(
  [...groups.values()].flatMap((group) => shuffled(group, "cap").slice(0, most)),
  "order",
);

const texts = [""];
chosen.forEach((entry, at) => {
  const text = textOf(entry, at + 1);
  if (Buffer.byteLength(texts.at(-1)! + text) > PACKET_BYTES) texts.push("");
  texts[texts.length - 1] += text;
});

mkdirSync(packets, { recursive: true });
cpSync(new URL("question.md", import.meta.url), join(packets, "INSTRUCTIONS.md"));
texts.forEach((text, at) => writeFileSync(join(packets, `packet-${String(at + 1).padStart(2, "0")}.txt`), text));
const rows = chosen.map((entry, at) => {
  const { repository, commit, id, location } = entry;
  const { length } = groups.get(groupOf(entry))!;
  return [at + 1, repository, commit.slice(0, 10), kindOf(entry), length, id, `${location.file}:${location.line}`].join(
    "\t",
  );
});
const header = [
  `# ${chosen.length} of ${all.length} items: at most ${most} of one kind from one commit`,
  "# item, repository, commit, kind, items of that kind from that commit, id, place",
];
writeFileSync(keyFile, `${[...header, ...rows].join("\n")}\n`);
console.log(`${chosen.length} of ${all.length} items, in ${texts.length} packets`);

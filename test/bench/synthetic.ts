import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { git, run } from "./timing.js";

const FILE_LINES = 200;

function randomFrom(seed: number) {
  let state = seed * 2654435761 + 1;
  return (below: number) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x6d2b79f5) | 0;
    return Math.floor(((Math.imul(state, 0x297a2d39) >>> 0) / 2 ** 32) * below);
  };
}

type Random = ReturnType<typeof randomFrom>;

const WORDS = "order cart user price stock route token event queue frame layer shape table field cache batch".split(
  " ",
);

function statements(random: Random, budget: number, depth: number): string[] {
  const name = () => WORDS[random(16)]! + random(40);
  const value = () =>
    [`${name()}(input, ${random(99)})`, `input.${name()}`, `total * ${random(999)}`, `"${name()}"`][random(4)]!;
  const test = () => `${value()} > ${random(50)}${random(5) === 0 ? ` && input.${name()}` : ""}`;
  const lines: string[] = [];
  while (lines.length < budget) {
    const nests = depth < 4 && budget - lines.length > 2 && random(5) === 0;
    const head = random(4) === 0 ? `for (const ${name()} of input.${name()}) {` : `if (${test()}) {`;
    if (nests) lines.push(head, ...statements(random, 1 + random(budget - lines.length - 2), depth + 1), "}");
    else
      lines.push(
        [`total += ${value()};`, `input.${name()} = ${value()};`, `${name()}(total, ${value()});`][random(3)]!,
      );
  }
  return lines.map((line) => `  ${line}`);
}

export const pathOf = (file: number) => `src/area${Math.floor(file / 500)}/part${Math.floor(file / 25)}/unit${file}.ts`;

/** Functions of many sizes, imports of earlier files, and in one file of twenty a block that a few others have too. */
export function sourceOf(file: number, version: number) {
  const random = randomFrom(file);
  const imported = [
    ...new Set(Array.from({ length: file === 0 ? 0 : 4 }, () => Math.max(0, file - 1 - random(1 + random(300))))),
  ];
  const lines = imported.map(
    (other) => `import { step${other}x0 } from "../../../${pathOf(other).replace(".ts", ".js")}";`,
  );
  lines.push(`export const parts${file} = [${[version, ...imported.map((other) => `step${other}x0`)].join(", ")}];`);
  for (let at = 0; lines.length < FILE_LINES; at++) {
    const copied = at === 1 && file % 20 === 0;
    const size = Math.min(FILE_LINES - lines.length, 3 + random(random(8) === 0 ? 50 : 14));
    const body = copied
      ? statements(randomFrom(-1 - Math.floor(file / 60)), 14, 0)
      : statements(at === 0 ? randomFrom(file + version * 1e5) : random, size, 0);
    lines.push(
      `export function step${file}x${at}(input: any): number {`,
      "  let total = 0;",
      ...body,
      "  return total;",
      "}",
    );
  }
  return `${lines.join("\n")}\n`;
}

/** A repository whose commits all lie inside the history window, which is the most work they can be. */
export function generate(root: string, lines: number, commits: number) {
  mkdirSync(root, { recursive: true });
  git(root, "init", "-q", "-b", "main");
  const stream = openSync(join(root, ".git/stream"), "w");
  const files = lines / FILE_LINES;
  for (let mark = 0; mark < files * 2; mark++) {
    const text = sourceOf(mark >> 1, mark & 1);
    writeSync(stream, `blob\nmark :${mark + 1}\ndata ${text.length}\n${text}`);
  }
  const [random, versions] = [randomFrom(commits), new Uint8Array(files)];
  const start = Math.floor(Date.now() / 1000) - 350 * 86_400;
  for (let at = 0; at < commits; at++) {
    const near = random(1 + random(files));
    const changed =
      at === 0
        ? [...versions.keys()]
        : new Set(Array.from({ length: 1 + random(4) }, (_, n) => (near + n * random(40)) % files));
    const rows = [...changed].map((file) => `M 100644 :${file * 2 + (versions[file]! ^= 1) + 1} ${pathOf(file)}\n`);
    const time = start + Math.floor((at * 349 * 86_400) / commits);
    writeSync(
      stream,
      `commit refs/heads/main\ncommitter B <b@example.com> ${time} +0000\ndata 6\n${random(4) ? "change" : "fix it"}\n${rows.join("")}`,
    );
  }
  closeSync(stream);
  run(root, ["sh", "-c", "git fast-import --quiet < .git/stream && rm .git/stream"]);
  git(root, "checkout", "-qf", "main");
}

// Shows where this build's output differs from another's on real repositories, and exits 1 if it does:
//   npx tsx studies/same-output.ts <other heal.cjs> <clone>… [--store <folder>] [--only-other]
// --store keeps the other build's outputs, so that they are made once, and puts this build's beside them.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const OWN = fileURLToPath(new URL("../dist/heal.cjs", import.meta.url));
const BASES = ["HEAD~1", "HEAD~20", "HEAD~150"];
const SHOWN = 6;
const SOURCE = /\.([cm]?[jt]sx?|py|go|rs|java|kt|scala|cs|rb|php|c|cc|cpp)$/;

const CONFIG = `[features]
test = { enabled = true, coverage.lcov_paths = ["made-up.info"] }
docs.enabled = true
notes.enabled = true
`;

interface Output {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** By the command's arguments. */
type Outputs = Record<string, Output>;

const digest = (data: string | Buffer): Buffer => createHash("sha256").update(data).digest();

const git = (root: string, ...args: string[]): string =>
  execFileSync("git", ["-C", root, ...args], { encoding: "utf8", maxBuffer: 2 ** 30 });

/** Each file has a rate of its own, and lines are hit in runs of eight, so that whole functions go untested. */
function madeUpCoverage(root: string, file: string): string {
  const lines = fs.readFileSync(join(root, file), "utf8").split("\n");
  const isHit = (at: number): boolean => digest(`${file} ${at >> 3}`)[0]! < digest(file)[0]!;
  const data = lines.map((line, at) => (/^\s+\w/.test(line) ? `DA:${at + 1},${Number(isHit(at))}\n` : ""));
  return `SF:${file}\n${data.join("")}end_of_record\n`;
}

/** The files and the reflog are dated by HEAD, so that the report is fresh on any day. */
function prepare(clone: string, root: string): void {
  const time = Number(git(clone, "log", "-1", "--format=%ct"));
  const env = { ...process.env, GIT_COMMITTER_DATE: `${time} +0000` };
  execFileSync("git", ["clone", "-q", "--shared", clone, root], { env });
  const files = git(root, "ls-files", "-z")
    .split("\0")
    .filter((file) => fs.lstatSync(join(root, file), { throwIfNoEntry: false })?.isFile());
  for (const file of files) fs.utimesSync(join(root, file), time, time);
  git(root, "update-index", "-q", "--refresh");
  const records = files.filter((file) => SOURCE.test(file)).map((file) => madeUpCoverage(root, file));
  fs.writeFileSync(join(root, "made-up.info"), records.join(""));
  fs.utimesSync(join(root, "made-up.info"), time + 60, time + 60);
  fs.mkdirSync(join(root, ".heal"), { recursive: true });
  fs.writeFileSync(join(root, ".heal/config.toml"), CONFIG);
}

/** The first, middle and last finding of each metric. */
function explanations({ stdout }: Output): string[] {
  const { findings } = JSON.parse(stdout) as { findings: { id: string; metric: string }[] };
  return [...new Set(findings.map(({ metric }) => metric))].flatMap((name) => {
    const ids = findings.filter(({ metric }) => metric === name).map(({ id }) => id);
    const spread = new Set([ids[0], ids[ids.length >> 1], ids.at(-1)]);
    return [`explain ${ids[0]}`, ...[...spread].map((id) => `explain ${id} --json`)];
  });
}

/** Runs the commands given, or else chooses them, in a copy of the clone that no other build has touched. */
function outputsOf(heal: string, clone: string, commands?: string[]): Outputs {
  const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "heal-same-")));
  const root = join(scratch, basename(clone));
  const outputs: Outputs = {};
  const run = (command: string): void => {
    const options = { cwd: root, encoding: "utf8", maxBuffer: 2 ** 30, env: { PATH: process.env.PATH } } as const;
    const { status, stdout, stderr } = spawnSync(process.execPath, [heal, ...command.split(" ")], options);
    outputs[command] = { status, stdout: stdout.replaceAll(scratch, ""), stderr: stderr.replaceAll(scratch, "") };
  };
  try {
    prepare(clone, root);
    const views = ["status --all", "metrics --functions", "notes --all", ...BASES.map((base) => `diff ${base}`)];
    const first = ["pairs suggest --write --json", "status", ...views.flatMap((view) => [`${view} --json`, view])];
    (commands ?? first).forEach(run);
    if (!commands) explanations(outputs["status --all --json"]!).forEach(run);
    return outputs;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

const brief = (value: unknown): string => JSON.stringify(value)?.slice(0, 110) ?? "nothing";

/** A list's items by id or file where those tell them apart, so that one more item does not shift the rest. */
function byKey(value: object): Map<string, unknown> {
  if (!Array.isArray(value)) return new Map(Object.entries(value));
  const keyed = new Map(value.map((item, at) => [String(item?.id ?? item?.file ?? at), item]));
  return keyed.size === value.length ? keyed : new Map(Object.entries(value));
}

function jsonDifferences(was: unknown, now: unknown, path = ""): string[] {
  if (JSON.stringify(was) === JSON.stringify(now)) return [];
  if (!(was instanceof Object && now instanceof Object)) return [`${path}: ${brief(was)} → ${brief(now)}`];
  const [before, after] = [byKey(was), byKey(now)];
  const inner = [...new Set([...before.keys(), ...after.keys()])].flatMap((key) =>
    jsonDifferences(before.get(key), after.get(key), `${path}.${key}`),
  );
  return inner.length > 0 ? inner : [`${path}: in another order`];
}

function textDifferences(was: string, now: string): string[] {
  const only = (sign: string, own: string, other: string): string[] => {
    const known = new Set(other.split("\n"));
    return own.split("\n").flatMap((line) => (known.has(line) ? [] : [`${sign} ${line.slice(0, 150)}`]));
  };
  const [gone, added] = [only("-", was, now), only("+", now, was)];
  const lines = [...gone.splice(0, SHOWN / 2), ...added, ...gone];
  return lines.length > 0 || was === now ? lines : ["the same lines, in another order or number"];
}

type Diff = Record<string, { id: string; location: { file: string; symbol: string } }[]>;

function classChanges(was: Diff, now: Diff): string[] {
  const classesOf = (diff: Diff): Map<string, string> =>
    new Map(
      ["new", "worse", "improved", "resolved"].flatMap((name) =>
        diff[name]!.map(({ id, location }) => [`${id} ${location.file} ${location.symbol}`, name] as const),
      ),
    );
  const [before, after] = [classesOf(was), classesOf(now)];
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((finding) => before.get(finding) !== after.get(finding))
    .map((finding) => `${finding}: ${before.get(finding) ?? "unlisted"} → ${after.get(finding) ?? "unlisted"}`);
}

const capped = (lines: string[]): string[] =>
  lines.length > SHOWN ? [...lines.slice(0, SHOWN), `… and ${lines.length - SHOWN} more`] : lines;

function differences(command: string, was: Output, now: Output): string[] {
  const said = capped(textDifferences(was.stderr, now.stderr)).map((line) => `stderr ${line}`);
  if (was.status !== now.status) return [`exit code ${was.status} → ${now.status}`, ...said];
  if (was.stdout === now.stdout) return said;
  if (!command.endsWith("--json")) return [...capped(textDifferences(was.stdout, now.stdout)), ...said];
  const [before, after] = [JSON.parse(was.stdout), JSON.parse(now.stdout)];
  const moved = command.startsWith("diff") ? classChanges(before, after) : [];
  const named = new Set(moved.map((line) => line.split(" ")[0]));
  const rest = jsonDifferences(before, after).filter((line) => !named.has(line.split(/[.:]/)[2]));
  return [...moved, ...capped(rest), ...said];
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { store: { type: "string" }, "only-other": { type: "boolean" } },
});
const [other, ...clones] = positionals.map((path) => resolve(path));
if (!other || clones.length === 0) throw new Error("usage: same-output.ts <other heal.cjs> <clone>…");

function store(name: string, outputs: Outputs): Outputs {
  if (!values.store) return outputs;
  fs.mkdirSync(values.store, { recursive: true });
  fs.writeFileSync(join(values.store, `${name}.tmp`), JSON.stringify(outputs));
  fs.renameSync(join(values.store, `${name}.tmp`), join(values.store, name));
  return outputs;
}

// The launcher is the same in every build, so the bundle beside it names the build.
const build = digest(fs.readFileSync(join(other, "../cli.cjs"))).toString("hex", 0, 4);

for (const clone of clones) {
  const name = `${basename(clone)}-${git(clone, "rev-parse", "HEAD").slice(0, 8)}`;
  const kept = values.store && join(values.store, `${name}-${build}.json`);
  const was: Outputs =
    kept && fs.existsSync(kept)
      ? JSON.parse(fs.readFileSync(kept, "utf8"))
      : store(`${name}-${build}.json`, outputsOf(other, clone));
  const commands = Object.keys(was);
  const failed = commands.filter((command) => was[command]!.status !== 0);
  console.log(`${name}: ${commands.length} commands; the other build fails at ${failed.join(", ") || "none"}`);
  if (values["only-other"]) continue;
  const now = store(`${name}-own.json`, outputsOf(OWN, clone, commands));
  const differing = commands
    .map((command) => [command, ...differences(command, was[command]!, now[command]!)])
    .filter((lines) => lines.length > 1);
  for (const lines of differing) console.log(`  heal ${lines.join("\n    ")}`);
  console.log(`  ${commands.length - differing.length} the same, ${differing.length} different`);
  if (differing.length > 0) process.exitCode = 1;
}

import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT, Repo, tempFolder, type Files } from "../support/repo.js";

export const REPAIR = join(PROJECT, "dist/heal-repair.cjs");

/** Guards nested `depth` deep: cognitive 1 + 2 + … + depth. */
export function nested(name: string, depth = 8) {
  const levels = Array.from({ length: depth }, (_, at) => at);
  const pad = (at: number) => "  ".repeat(at + 1);
  return [
    `export function ${name}(order) {`,
    ...levels.map((at) => `${pad(at)}if (${condition(name, at)}) {`),
    `${pad(depth)}return "${name}";`,
    ...levels.reverse().map((at) => `${pad(at)}}`),
    `  return "none";\n}\n`,
  ].join("\n");
}

const condition = (name: string, at: number) =>
  [`order.${name}${at} !== 0`, `!order.${name}${at}`, `typeof order.${name}${at} !== "string"`][at % 3]!;

/** The same function with guard clauses. */
export function flat(name: string, depth = 8) {
  const guards = Array.from({ length: depth }, (_, at) => `  if (!(${condition(name, at)})) return "none";\n`);
  return `export function ${name}(order) {\n${guards.join("")}  return "${name}";\n}\n`;
}

const CHECKS = `import assert from "node:assert";
import { ship } from "./src/ship.js";
assert.equal(ship({}), "ship", "a plain order is shipped");
assert.equal(ship({ ship0: 0 }), "none");
`;

export const toml = (repair: Record<string, string | boolean>) =>
  `[repair]\n${Object.entries(repair)
    .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
    .join("")}`;

/** A project with one tangled function and a test. Its agent is a shell script, which finds its props in $OUT. */
export class Shop {
  readonly out = tempFolder();
  readonly tmp = tempFolder();
  readonly repo: Repo;

  constructor(files: Files = {}, repair: Record<string, string | boolean> = {}) {
    this.repo = Repo.create({
      "package.json": '{ "type": "module" }\n',
      ".gitignore": "node_modules\n*.local\n",
      ".heal/config.toml": toml({ test: "node checks.js", agent: 'sh "$OUT/agent.sh"', ...repair }),
      "checks.js": CHECKS,
      "src/ship.js": nested("ship"),
      ...files,
    });
    this.prop("flat.js", flat("ship"));
  }

  get env() {
    return { OUT: this.out, TMPDIR: this.tmp };
  }

  prop(name: string, text: string) {
    writeFileSync(join(this.out, name), text);
    return this;
  }

  /** One script for each try. The last serves for all that follow. */
  agent(...tries: string[]) {
    const cases = tries.map((script, at) => `${at === tries.length - 1 ? "*" : at + 1})\n${script}\n;;`);
    return this.prop(
      "agent.sh",
      `cat > "$OUT/prompt$HEAL_ATTEMPT"\ncase $HEAL_ATTEMPT in\n${cases.join("\n")}\nesac\n`,
    );
  }

  seen(name: string) {
    return existsSync(join(this.out, name)) ? readFileSync(join(this.out, name), "utf8") : "";
  }

  run(...args: string[]) {
    return this.repo.run(process.execPath, [REPAIR, ...args], { env: this.env });
  }

  json(...args: string[]) {
    const { status, stdout, stderr } = this.run("--json", ...args);
    if (stdout === "") throw new Error(stderr);
    return { status, ...JSON.parse(stdout) };
  }

  /** In a process group of its own, as under a terminal. */
  start(...args: string[]) {
    const env = { ...process.env, ...this.env };
    const child = spawn(process.execPath, [REPAIR, ...args], { cwd: this.repo.root, env, detached: true });
    let stdout = "";
    child.stdout.on("data", (chunk) => (stdout += chunk));
    child.stderr.resume();
    const ended = new Promise<{ status: number | null; stdout: string }>((resolve) =>
      child.on("close", (status) => resolve({ status, stdout })),
    );
    return { pid: child.pid!, ended };
  }

  get branches() {
    return this.repo.git("branch", "--format=%(refname:short)").split("\n");
  }

  get worktrees() {
    return this.repo.git("worktree", "list").split("\n").length;
  }
}

export const FIX = 'cp "$OUT/flat.js" src/ship.js';

/** Writes to $OUT/pids the ids of itself, a child that ignores SIGTERM, and one that has left the process group. */
export const SPAWN = `(trap "" TERM; exec sleep 600) & child=$!
stray=$(node -e 'const c = require("child_process").spawn("sleep", ["600"], { detached: true, stdio: "ignore" }); c.unref(); console.log(c.pid)' --input-type=commonjs)
echo $$ $child $stray >> "$OUT/pids"`;

export const codesOf = (action: any) => action.tries.map(({ reasons }: any) => reasons.map(({ code }: any) => code));

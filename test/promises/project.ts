// The repository that the released build was recorded on. The fixtures hold its commit ids and finding ids, so an edit
// here needs them recorded again. Its findings are blatant, so that they stay findings when the floors move.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";

const range = (length: number) => Array.from({ length }, (_, at) => at);

const STEPS = [
  (n: string) => `total += input.${n} * 2;`,
  (n: string) => `for (const row of input.${n}) { if (row.late && total) total--; }`,
  (n: string) => `const ${n}Part = [total, 1]; total = merge(${n}Part);`,
  (n: string) => `while (input.${n}.next()) total = total > 9 ? 0 : total + 1;`,
  (n: string) => `throw new Error("${n}");`,
];

export function tangled(name: string, blocks: number) {
  const block = (at: number) =>
    `  if (input.${name}${at} > ${at}) {\n    if (${name}${at}Ready(total)) {\n      ${STEPS[at % 5]!(name + at)}\n    }\n  }\n`;
  return `export function ${name}(input: any) {\n  let total = 0;\n${range(blocks).map(block).join("")}  return total;\n}\n`;
}

/** Enough ordinary functions for a calibration of their own. */
const ordinary = (name: string) => range(110).map((at) => tangled(`${name}${at}x`, 1 + Number(at % 4 === 0)));
const copy = (name: string) => tangled("send", 16).replace("function send", `function ${name}`);
const cycle = (own: string, next: string) =>
  `import { ${next} } from "./${next}";\nexport class ${own} extends ${next} {}\n`;
const uncovered = (file: string) =>
  `SF:${file}\n${range(120)
    .map((at) => `DA:${at + 2},${Number(at < 2)}\n`)
    .join("")}end_of_record\n`;

export const PRICES = "# Prices\n\n`price` in `src/price.ts` calls `oldDiscount`. See [rates](rates.md).\n";

const FIRST = {
  ".gitignore": "reports/\n",
  "package.json": '{ "name": "shop" }\n',
  "README.md": "# Shop\n\nSee [prices](docs/prices.md).\n",
  "docs/prices.md": PRICES,
  "docs/drafts/idea.md": "# Idea\n\nSee [nothing](nothing.md).\n",
  "src/price.ts": `${tangled("price", 28)}export function oldDiscount() {}\n`,
  "src/tax.ts": tangled("tax", 27),
  "src/ship.ts": tangled("ship", 26),
  "src/mail.ts": copy("mail"),
  "src/post.ts": copy("post"),
  "src/wire.ts": copy("wire"),
  "src/Aa.ts": cycle("Aa", "Bb"),
  "src/Bb.ts": cycle("Bb", "Cc"),
  "src/Cc.ts": cycle("Cc", "Aa"),
  "src/rules.ts": "// TODO: parse it\nexport function rule(text: string) {\n  return eval(text);\n}\n",
  "src/quiet.ts": `// heal-ignore[complexity] -- mirrors the tariff\n${tangled("quiet", 25)}`,
  "lib/steps.ts": ordinary("step").join(""),
  "test/price.test.ts": range(12)
    .map((at) => `it${at ? ".skip" : ""}("case ${at}", () => {\n  expect(price(${at})).toBe(${at});\n});\n`)
    .join(""),
  ...Object.fromEntries(
    ["legacy", "checks", "as-test", "as-example", "as-docs", "as-generated", "as-vendored", "examples"].map(
      (folder) => [`${folder}/part.ts`, tangled(folder.replace("-", ""), 3)],
    ),
  ),
  "tidy.cjs": 'require("fs").writeFileSync("NOTICE", "tidied\\n");\n',
};

/** Every key of the released settings, none at its default. */
export const SETTINGS = {
  $schema: "./node_modules/heal/schemas/config.schema.json",
  version: 1,
  preset: "strict",
  git: { since_days: 500, exclude_paths: ["legacy/"] },
  metrics: { disabled: ["hub"], cognitive: { floor_ok: 11, floor_critical: 41 } },
  policy: { drain: { must: ["critical"], should: ["high", "medium:hotspot"] } },
  project: {
    workspaces: [{ path: "lib" }],
    roles: {
      production: ["examples/"],
      ...Object.fromEntries(
        ["test", "example", "docs", "generated", "vendored"].map((role) => [role, [`as-${role}/`]]),
      ),
    },
  },
  features: {
    test: { enabled: true, test_paths: ["checks/"], coverage: { lcov_paths: ["reports/{unit,e2e}/*.data"] } },
    docs: { enabled: true, exclude_paths: ["docs/drafts/"] },
    notes: { enabled: true },
  },
  hook: { budget_ms: 600_000 },
  check: { fail_on: "critical", max_debt_density: 9000, max_mean_ccn: 90, min_coverage: 1 },
  repair: {
    copy: ["reports"],
    setup: "git --version",
    test: "git status",
    agent: "git version",
    commands: [{ name: "tidy", run: "node tidy.cjs", safety: "safe" }],
  },
};

export type Files = Record<string, string | null>;

/** A checkout in `<scratch>/shop`, and the build of heal that is run on it. */
export class Project {
  readonly root: string;
  private day = 0;

  constructor(
    readonly scratch: string,
    readonly build: string,
  ) {
    this.root = join(scratch, "shop");
  }

  /** What differs between machines, by the name that stands for it in the fixtures. */
  get places() {
    return { "<NODE>": process.execPath, "<PACKAGE>": this.build, "<SCRATCH>": this.scratch };
  }

  /** A stored file's text as it would be on this machine. */
  localise(text: string) {
    const places = Object.entries({ ...this.places, "<HOST>": hostname() });
    return places.reduce((result, [name, place]) => result.replaceAll(name, () => place), text);
  }

  run(command: string, args: string[], input = "") {
    const date = `${Date.UTC(2024, 0, 1 + this.day) / 1000} +0000`;
    const who = Object.entries({ NAME: "Test", EMAIL: "test@example.com", DATE: date }).flatMap(([key, value]) =>
      ["AUTHOR", "COMMITTER"].map((role) => [`GIT_${role}_${key}`, value]),
    );
    const env = { PATH: process.env.PATH, HOME: this.scratch, TMPDIR: this.scratch, GIT_CONFIG_NOSYSTEM: "1" };
    const options = { cwd: this.root, env: { ...env, ...Object.fromEntries(who) }, input, maxBuffer: 2 ** 28 };
    return spawnSync(command, args, { ...options, encoding: "utf8" });
  }

  git(...args: string[]) {
    const { status, stdout, stderr } = this.run("git", args);
    if (status !== 0) throw new Error(`git ${args.join(" ")}: ${stderr}`);
    return stdout + stderr;
  }

  /** Runs a line such as `heal status --all`, in which no argument has a space. */
  sh(line: string, input?: string) {
    const [program, ...args] = line.split(" ");
    const { bin } = JSON.parse(readFileSync(join(this.build, "package.json"), "utf8"));
    return this.run(process.execPath, [join(this.build, bin[program!]), ...args], input);
  }

  json(line: string): any {
    const { status, stdout, stderr } = this.sh(`${line} --json`);
    if (status === 2) throw new Error(`${line}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** What Claude Code sends to a hook after an edit of `src/fresh.ts`. */
  event(conversation: string) {
    return JSON.stringify({ session_id: conversation, cwd: this.root, tool_input: { file_path: "src/fresh.ts" } });
  }

  read(path: string) {
    return readFileSync(join(this.root, path), "utf8");
  }

  write(files: Record<string, string | Buffer | null>, mode?: number) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      rmSync(join(this.root, path), { recursive: true, force: true });
      if (content !== null) writeFileSync(join(this.root, path), content, { mode });
    }
  }

  /** Commits these files alone, and returns what the hooks printed. */
  commit(files: Files, message: string) {
    this.day += 9;
    this.write(files);
    this.git("add", "--", ...Object.keys(files));
    return this.git("commit", "-q", "-m", message);
  }

  begin() {
    mkdirSync(this.root, { recursive: true });
    this.git("init", "-q", "-b", "main", "--object-format=sha1");
    this.commit(FIRST, "Start");
    for (const at of range(10)) {
      const files = { "src/price.ts": tangled("price", 29 + at), "src/rate.ts": `export const rate = ${at};\n` };
      this.commit(files, "Fix the price");
    }
    this.write({
      "reports/unit/lines.data": uncovered("src/price.ts") + uncovered("src/tax.ts"),
      "reports/junit.xml": '<testsuite><testcase classname="price" name="case 0" time="0.1"/></testsuite>\n',
    });
    return this;
  }

  /** A commit says that it fixed `ship`, and the next brings it back. */
  fixAndRegress(trailer: string) {
    this.commit({ "src/ship.ts": tangled("ship", 1) }, `Simplify ship\n\n${trailer}`);
    this.commit({ "src/ship.ts": tangled("ship", 26) }, "Ship abroad");
    return this;
  }
}

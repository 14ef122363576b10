import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const HEAL = join(PROJECT, "dist/heal.cjs");

const made: string[] = [];
afterAll(() => made.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that is removed when the test file ends. */
export function tempFolder() {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), "heal-test-"))));
  return made.at(-1)!;
}

/** Contents by path; null deletes. */
export type Files = Record<string, string | Buffer | null>;

export interface RunOptions {
  env?: Record<string, string | undefined>;
  input?: string;
  cwd?: string;
}

/** A real git repository in a temporary folder. */
export class Repo {
  /** The date of the last commit, in seconds. Each commit is an hour after the one before. */
  clock = Date.UTC(2024, 0, 1) / 1000;

  constructor(readonly root: string) {}

  /** With files, they are its first commit. */
  static create(files?: Files, ...initFlags: string[]) {
    const repo = new Repo(tempFolder());
    repo.git("init", "-q", "-b", "main", ...initFlags);
    if (files) repo.commit(files, "start");
    return repo;
  }

  clone(...flags: string[]) {
    const copy = new Repo(tempFolder());
    this.git("clone", "-q", ...flags, `file://${this.root}`, copy.root);
    copy.clock = this.clock;
    return copy;
  }

  path(path: string) {
    return join(this.root, path);
  }

  run(command: string, args: string[], { env, input, cwd = "." }: RunOptions = {}) {
    const date = `${this.clock} +0000`;
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      cwd: this.path(cwd),
      env: { ...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, ...env },
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (error && status === null) throw error;
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Standard output, trimmed. Throws if git fails. */
  git(...args: string[]) {
    const result = this.run("git", args);
    if (result.status !== 0) throw new Error(`git ${args.join(" ")}: ${result.output}`);
    return result.stdout.trim();
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      if (content === null) rmSync(this.path(path), { recursive: true, force: true });
      else {
        mkdirSync(dirname(this.path(path)), { recursive: true });
        writeFileSync(this.path(path), content);
      }
    }
    return this;
  }

  read(path: string) {
    return readFileSync(this.path(path), "utf8");
  }

  has(path: string) {
    return existsSync(this.path(path));
  }

  /** Commits everything, and returns what the hooks printed. */
  commit(files: Files = {}, message = "change", options?: RunOptions) {
    this.clock += 3600;
    this.write(files).git("add", "-A");
    const result = this.run("git", ["commit", "-q", "--allow-empty", "-m", message], options);
    if (result.status !== 0) throw new Error(`git commit: ${result.output}`);
    return result.output;
  }

  get head() {
    return this.git("rev-parse", "HEAD");
  }

  /** Runs the built program. */
  heal(...args: string[]) {
    return this.healWith({}, ...args);
  }

  healWith(options: RunOptions, ...args: string[]) {
    return this.run(process.execPath, [HEAL, ...args], options);
  }

  /** The command's `--json` output. Throws if heal could not do the job. */
  json(...args: string[]): any {
    const result = this.heal(...args, "--json");
    if (result.status === 2) throw new Error(`heal ${args.join(" ")}: ${result.output}`);
    return JSON.parse(result.stdout);
  }

  findings(metric?: string): any[] {
    return this.json("status").findings.filter((finding: any) => !metric || finding.metric === metric);
  }
}

import { isUtf8 } from "node:buffer";
import { spawn, spawnSync, type SpawnSyncReturns } from "node:child_process";
import { delimiter, isAbsolute } from "node:path";
import { codeOf, HealError } from "../../model/error.js";

/** Where git runs, and any variables it needs there. */
export interface GitPlace {
  root: string;
  env?: Record<string, string>;
}

export interface GitResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

// A hook inherits these, some as relative paths. They would point git at the wrong place from any other folder.
const LOCATING = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_COMMON_DIR"];
const MODES = ["GIT_DIFF_OPTS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"];

const READ_ONLY = {
  // A partial clone would fetch missing objects. Older versions of git know only the second of these two.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "none",
  GIT_TERMINAL_PROMPT: "0",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_GRAFT_FILE: "",
  GIT_LITERAL_PATHSPECS: "1",
  GIT_FLUSH: "0",
  LC_ALL: "C",
};

const NEUTRAL = [
  "core.fsmonitor=false",
  "core.quotePath=false",
  "log.showSignature=false",
  "log.follow=false",
  "log.showRoot=true",
  "color.ui=false",
  "color.diff=false",
  "color.grep=false",
  "diff.orderFile=/dev/null",
  "diff.indentHeuristic=true",
  "i18n.logOutputEncoding=UTF-8",
];
const PREFIX = ["--no-pager", ...NEUTRAL.flatMap((setting) => ["-c", setting])];

/** This process's environment, without what ties git to one repository. */
export function unlocatedEnvironment(): NodeJS.ProcessEnv {
  const env = { ...process.env };
  for (const name of [...LOCATING, ...MODES]) delete env[name];
  return env;
}

// Git is started in the checkout, where Windows and a relative entry of PATH would find a file of the repository first.
if (process.platform === "win32") process.env.NoDefaultCurrentDirectoryInExePath = "1";

function absolutePath(): NodeJS.ProcessEnv {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.every(isAbsolute) || process.platform === "win32"
    ? {}
    : { PATH: folders.filter(isAbsolute).join(delimiter) || "/usr/bin" };
}

const optionsFor = (place: GitPlace): { cwd: string; env: NodeJS.ProcessEnv; windowsHide: true } => ({
  cwd: place.root,
  env: Object.assign(unlocatedEnvironment(), absolutePath(), READ_ONLY, place.env),
  windowsHide: true,
});

function cannotStart(error: Error): HealError {
  const missing = codeOf(error) === "ENOENT";
  return new HealError(missing ? "git was not found on PATH; heal needs git" : `could not run git: ${error.message}`);
}

function failure(args: readonly string[], stderr: string): HealError {
  if (/promisor remote|lazy fetching disabled/.test(stderr)) {
    return new HealError(
      `this partial clone lacks objects that git ${args[0]} needs, and heal never fetches; git fetch --refetch --no-filter gets them`,
    );
  }
  return new HealError(`git ${args[0]} failed: ${stderr.trim().replace(/^fatal: /, "") || "it gave no reason"}`);
}

const spawnGit = (place: GitPlace, args: readonly string[], input?: string, most = 2 ** 29): SpawnSyncReturns<Buffer> =>
  spawnSync("git", [...PREFIX, ...args], { ...optionsFor(place), input, maxBuffer: most });

/** Runs git, and leaves the exit status to the caller. */
export function tryGit(place: GitPlace, args: readonly string[], input?: string): GitResult {
  const result = spawnGit(place, args, input);
  if (result.error && result.status === null) throw cannotStart(result.error);
  return { status: result.status, stdout: outputText(result.stdout), stderr: result.stderr.toString() };
}

export function git(place: GitPlace, args: readonly string[], input?: string): string {
  const { status, stdout, stderr } = tryGit(place, args, input);
  if (status !== 0) throw failure(args, stderr);
  return stdout;
}

/** Starts git at once, and yields its output as it comes. Leaving the loop early stops git. */
export function streamGit(place: GitPlace, args: readonly string[], input?: string): AsyncGenerator<Buffer> {
  const child = spawn("git", [...PREFIX, ...args], optionsFor(place));
  let stderr = "";
  child.stderr.on("data", (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-2000)));
  // If git exits before reading its input, the exit status says why.
  child.stdin.on("error", () => undefined).end(input);
  // Node throws away the output of a finished child that nobody listens to yet.
  child.stdout.on("readable", () => undefined);
  const ended = new Promise<HealError | null>((resolve) => {
    child.on("error", (error) => resolve(cannotStart(error)));
    child.on("close", (status) => resolve(status === 0 ? null : failure(args, stderr)));
  });
  return (async function* () {
    try {
      yield* child.stdout as AsyncIterable<Buffer>;
      const error = await ended;
      if (error) throw error;
    } finally {
      child.kill();
    }
  })();
}

export async function gitAsync(place: GitPlace, args: readonly string[], input?: string): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of streamGit(place, args, input)) chunks.push(chunk);
  return outputText(Buffer.concat(chunks));
}

/** The fields of `-z` output. */
export const splitNul = (output: string): string[] => output.split("\0").slice(0, -1);

/** Standard output as it is; null if git fails, or prints more than `most` bytes. */
export function tryGitBytes(place: GitPlace, args: readonly string[], input?: string, most?: number): Buffer | null {
  const { status, stdout, error } = spawnGit(place, args, input, most);
  return status === 0 && !error ? stdout : null;
}

/** As `streamGit`, for output that is usually small: setting up Node's streams costs more than waiting for it. */
export function briefGit(place: GitPlace, args: readonly string[], input?: string): AsyncIterable<Buffer> | Buffer[] {
  const output = tryGitBytes(place, args, input, 2 ** 23);
  return output ? [output] : streamGit(place, args, input);
}

function fieldText(raw: string): string {
  const bytes = Buffer.from(raw, "latin1");
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return isUtf8(bytes) ? bytes.toString() : raw.replace(/[\x80-\xff]/g, escape);
}

/** A name that is not UTF-8 has its bytes spelt out, as in `caf%E9.ts`, or two could become the same text. */
export function outputText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : bytes.toString("latin1").split("\0").map(fieldText).join("\0");
}

/** The bytes of a name that `outputText` spelt out. */
export function nameBytes(name: string): Buffer {
  const byte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(name.replace(/%([89A-F][0-9A-F])/g, byte), "latin1");
}

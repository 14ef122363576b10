// Has gopls extract functions and methods from a Go module, and writes each pair of texts as a line of JSON.
// Usage: tsx studies/behaviour/extractions/go.ts GOPLS MODULE OUTPUT COUNT SEED [FOLDER...]
// Extractions that do not compile are counted and left out. The module's files are not changed.
import { execFileSync, spawn } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseFile } from "../../../src/languages/analyse.js";
import type { SyntaxNode } from "../../../src/syntax/node.js";

interface Position {
  line: number;
  character: number;
}

interface Range {
  start: Position;
  end: Position;
}

interface Action {
  kind: string;
  edit?: { documentChanges: { edits: { range: Range; newText: string }[] }[] };
}

interface Message {
  id?: number;
  method?: string;
  result?: unknown;
}

/** One gopls process, spoken to in the Language Server Protocol. */
class Server {
  private readonly child;
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private unread = Buffer.alloc(0);
  private count = 0;

  constructor(command: string, cwd: string) {
    this.child = spawn(command, ["serve"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
    this.child.stdout.on("data", (chunk: Buffer) => this.read(chunk));
    this.child.on("exit", () => {
      if (this.waiting.size > 0) throw new Error("gopls ended before it had answered.");
    });
  }

  private read(chunk: Buffer): void {
    this.unread = Buffer.concat([this.unread, chunk]);
    const head = /^Content-Length: (\d+)\r\n\r\n/.exec(this.unread.toString("latin1", 0, 40));
    const end = head ? head[0].length + Number(head[1]) : Infinity;
    if (end > this.unread.length) return;
    const { id, method, result } = JSON.parse(this.unread.toString("utf8", head![0].length, end)) as Message;
    this.unread = this.unread.subarray(end);
    if (id !== undefined && method) this.send({ id, result: null });
    else if (id !== undefined) this.waiting.get(id)!(result);
    this.read(Buffer.alloc(0));
  }

  send(message: object): void {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** A request to shut down is not always answered. */
  stop(): void {
    this.child.kill("SIGKILL");
  }

  /** undefined if gopls refuses. */
  async ask<T>(method: string, params?: object): Promise<T | undefined> {
    const id = ++this.count;
    this.send({ id, method, params });
    const result = await new Promise((answer) => this.waiting.set(id, answer));
    this.waiting.delete(id);
    return (result ?? undefined) as T | undefined;
  }
}

const KINDS = ["refactor.extract.function", "refactor.extract.method"];

/** With no analysers and no checks in the background, only the package of an open file is type-checked. */
async function start(command: string, root: string): Promise<Server> {
  const api = execFileSync(command, ["api-json"], { encoding: "utf8", maxBuffer: 1 << 26 });
  const { Analyzers } = JSON.parse(api) as { Analyzers: { Name: string }[] };
  const analyses = Object.fromEntries(Analyzers.map(({ Name }) => [Name, false]));
  const codeAction = {
    codeActionLiteralSupport: { codeActionKind: { valueSet: KINDS } },
    dataSupport: true,
    resolveSupport: { properties: ["edit"] },
  };
  const server = new Server(command, root);
  await server.ask("initialize", {
    rootUri: pathToFileURL(root).href,
    capabilities: { textDocument: { codeAction }, workspace: { workspaceEdit: { documentChanges: true } } },
    initializationOptions: { analyses, diagnosticsDelay: "1h", diagnosticsTrigger: "Save", pullDiagnostics: true },
  });
  server.send({ method: "initialized", params: {} });
  return server;
}

const MAX_STATEMENTS = 6;

interface Selection {
  path: string;
  first: SyntaxNode;
  last: SyntaxNode;
}

/** Each statement of a file as the start of one run of random length, if that holds a branch or a loop. */
async function selectionsIn(root: string, path: string, random: () => number): Promise<Selection[]> {
  const text = readFileSync(join(root, path), "utf8");
  const parsed = /^\/\/ Code generated/m.test(text) ? undefined : await parseFile(path, text);
  if (!parsed || "skipped" in parsed) return [];
  const within = (node: SyntaxNode): SyntaxNode[][] => [
    ...(node.type === "statement_list" ? [node.parts] : []),
    ...node.children.flatMap(within),
  ];
  return within(parsed.root)
    .flatMap((list) => list.map((_, at) => list.slice(at, at + 1 + Math.floor(random() * MAX_STATEMENTS))))
    .filter((run) => run.some(({ type }) => /^(if|for|select|\w+_switch)_statement$/.test(type)))
    .map((run) => ({ path, first: run[0]!, last: run.at(-1)! }));
}

function positionOf(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, character: lines.at(-1)!.length };
}

function edited(text: string, { edit }: Action): string {
  const lines = text.split("\n");
  const offsetOf = ({ line, character }: Position): number =>
    lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  return edit!.documentChanges[0]!.edits.reduceRight(
    (all, { range, newText }) => all.slice(0, offsetOf(range.start)) + newText + all.slice(offsetOf(range.end)),
    text,
  );
}

type Outcome = { after: string } | "refused" | "does not compile";

async function extract(server: Server, uri: string, { first, last }: Selection, pick: number): Promise<Outcome> {
  const text = first.source;
  const textDocument = { uri };
  const range = { start: positionOf(text, first.start), end: positionOf(text, last.end) };
  const context = { diagnostics: [], only: KINDS };
  const actions = (await server.ask<Action[]>("textDocument/codeAction", { textDocument, range, context })) ?? [];
  const chosen = actions[Math.floor(pick * actions.length)];
  const action = chosen && (await server.ask<Action>("codeAction/resolve", chosen));
  if (!action?.edit) return "refused";
  const after = edited(text, action);
  const params = { textDocument: { uri, version: 2 }, contentChanges: [{ text: after }] };
  server.send({ method: "textDocument/didChange", params });
  const report = await server.ask<{ items: { severity: number }[] | null }>("textDocument/diagnostic", {
    textDocument,
  });
  if (!report) throw new Error(`gopls could not check ${uri}.`);
  return report.items?.some(({ severity }) => severity === 1) ? "does not compile" : { after };
}

const [command, folder, output, count, seed, ...folders] = process.argv.slice(2);
if (!command || !folder || !output || !(Number(count) > 0) || !(Number(seed) > 0))
  throw new Error("Usage: go.ts GOPLS MODULE OUTPUT COUNT SEED [FOLDER...]");

let state = Number(seed);
const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647;

const root = resolve(folder);
const paths = execFileSync("git", ["ls-files", "-z", "--", ...folders], { cwd: root, encoding: "utf8" })
  .split("\0")
  .filter((path) => path.endsWith(".go") && !path.endsWith("_test.go"));
const selections: (Selection & { rank: number })[] = [];
for (const path of paths)
  selections.push(...(await selectionsIn(root, path, random)).map((one) => ({ ...one, rank: random() })));

const server = await start(command, root);
const tally = { written: 0, refused: 0, "does not compile": 0 };
writeFileSync(output, "");
for (const selection of selections.sort((a, b) => a.rank - b.rank)) {
  if (tally.written >= Number(count)) break;
  const { path, first } = selection;
  const uri = pathToFileURL(join(root, path)).href;
  const textDocument = { uri, languageId: "go", version: 1, text: first.source };
  server.send({ method: "textDocument/didOpen", params: { textDocument } });
  const outcome = await extract(server, uri, selection, random());
  server.send({ method: "textDocument/didClose", params: { textDocument: { uri } } });
  tally[typeof outcome === "string" ? outcome : "written"]++;
  if (typeof outcome === "string") continue;
  const pair = { repository: basename(root), path, before: first.source, after: outcome.after };
  appendFileSync(output, `${JSON.stringify(pair)}\n`);
}
server.stop();
console.log(tally);

// Reads what a build offers to programs, in one form: for each path, the kinds of value that it can have.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { PRICES, tangled, type Project } from "./project.js";

/** A kind is a JSON type, `absent`, or one value such as `string=high`. */
export type Fields = Record<string, string[]>;

function add(fields: Fields, path: string, kind: string) {
  fields[path] = [...new Set([...(fields[path] ?? []), kind])].sort();
}

const typeOf = (value: unknown) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
const literal = (value: unknown) => `${typeOf(value)}=${value}`;
const baseOf = (kind: string) => kind.split("=")[0]!;

export function valueFields(value: any, path = "$", fields: Fields = {}) {
  add(fields, path, typeOf(value));
  for (const [key, inner] of typeof value === "object" ? Object.entries(value ?? {}) : [])
    valueFields(inner, Array.isArray(value) ? `${path}[]` : `${path}.${key}`, fields);
  return fields;
}

export function schemaFields(root: any) {
  const fields: Fields = {};
  const visit = (schema: any, path: string): void => {
    if (schema.$ref) return visit(root.definitions[schema.$ref.split("/").at(-1)], path);
    const values = schema.enum ?? ("const" in schema ? [schema.const] : null);
    for (const kind of values?.map(literal) ?? [schema.type ?? []].flat()) add(fields, path, kind);
    for (const option of schema.anyOf ?? []) visit(option, path);
    if (schema.items) visit(schema.items, `${path}[]`);
    if (typeof schema.additionalProperties === "object") visit(schema.additionalProperties, `${path}.*`);
    for (const [key, inner] of Object.entries(schema.properties ?? {})) {
      if (!schema.required?.includes(key)) add(fields, `${path}.${key}`, "absent");
      visit(inner, `${path}.${key}`);
    }
  };
  visit(root, "$");
  return fields;
}

export function schemasOf(build: string): Record<string, Fields> {
  const read = (name: string) => JSON.parse(readFileSync(join(build, "schemas", name), "utf8"));
  return Object.fromEntries(readdirSync(join(build, "schemas")).map((name) => [name, schemaFields(read(name))]));
}

/** The library's types: what a program passes in, and what it gets. */
export function libraryOf(build: string) {
  const file = join(build, "src/index.ts");
  const options = { strict: true, types: [], lib: ["lib.es2023.d.ts"], module: ts.ModuleKind.Preserve };
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const [takes, gives]: Fields[] = [{}, {}];
  const visit = (type: ts.Type, path: string, fields: Fields): void => {
    if (type.isUnion()) return type.types.forEach((one) => visit(one, path, fields));
    if (type.isLiteral()) return add(fields, path, literal(type.value));
    if (type.flags & ts.TypeFlags.Undefined) return add(fields, path, "absent");
    if (type.flags & ts.TypeFlags.BooleanLike) return add(fields, path, "boolean");
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return add(fields, path, checker.typeToString(type));
    const wrapper = checker.isArrayLikeType(type) ? "array" : type.symbol?.name === "Promise" ? "promise" : null;
    add(fields, path, wrapper ?? "object");
    if (wrapper) return visit(type.getNumberIndexType() ?? checker.getAwaitedType(type)!, `${path}[]`, fields);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      signature.parameters.forEach((one, at) => visit(checker.getTypeOfSymbol(one), `${path}().${at}`, takes));
      add(takes, `${path}()`, "object");
      visit(signature.getReturnType(), `${path}()`, gives);
    }
    if (type.getStringIndexType()) visit(type.getStringIndexType()!, `${path}.*`, fields);
    for (const field of type.getProperties()) visit(checker.getTypeOfSymbol(field), `${path}.${field.name}`, fields);
  };
  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), exported.name, gives);
    if (symbol.flags & ts.SymbolFlags.Type)
      visit(checker.getDeclaredTypeOfSymbol(symbol), `type ${exported.name}`, gives);
  }
  return { takes, gives };
}

/** The entries under a heading of a help text, each on one line. */
function entriesUnder(help: string, heading: string) {
  const sections = help.matchAll(new RegExp(`^${heading}:\n((?: .*\n)+)`, "gm"));
  return [...sections].flatMap(([, body]) => body!.replace(/\n {3,}/g, " ").split("\n")).filter(Boolean);
}

function addWord(fields: Fields, path: string, placeholder: string, description: string) {
  const choices = /choices: ((?:"[^"]*"(?:, )?)+)/.exec(description)?.[1]!.match(/[^", ]+/g);
  for (const kind of choices?.map(literal) ?? ["string"]) add(fields, path, kind);
  if (placeholder.startsWith("[")) add(fields, path, "absent");
  if (placeholder.includes("...")) add(fields, path, "array");
}

/** Every command with its flags and arguments, from `--help`. */
export function commandsOf(project: Project, command: string, fields: Fields = {}) {
  const help = project.sh(`${command} --help`).stdout;
  add(fields, command, "object");
  const placeholders = help.split("\n")[0]!.match(/[<[](?!options|command)\S+/g) ?? [];
  placeholders.forEach((placeholder, at) =>
    addWord(fields, `${command}.${at}`, placeholder, entriesUnder(help, "Arguments")[at] ?? ""),
  );
  for (const entry of entriesUnder(help, "(?:Global )?Options")) {
    const [, flags, placeholder] = /^ {2}(-[\w-]+(?:, -[\w-]+)*)(?: ([<[]\S+))?/.exec(entry)!;
    for (const path of flags!.split(", ").map((flag) => `${command}.${flag}`)) {
      add(fields, path, "absent");
      if (placeholder) addWord(fields, path, placeholder, entry);
      else add(fields, path, "boolean");
    }
  }
  for (const name of entriesUnder(help, "(?:Commands|Everyday|Set-up|Wider views)").map(
    (entry) => entry.trim().split(/[ |]/)[0],
  ))
    if (name !== "help") commandsOf(project, `${command} ${name}`, fields);
  return fields;
}

/** Command lines in the order in which they are run, and the edits between them. `ID` is the id of `price`. */
const SCRIPT: (string | Record<string, string>)[] = [
  ...["heal --json", "heal --version", "heal-repair --version", "heal -C src status --json --all --refresh"],
  "heal status src --top 3 --severity high --metric complexity,duplication --feature code --json",
  ...["heal status --workspace lib", "heal status --format sarif", "heal status --format gitlab"],
  ...["heal status --format markdown", "heal status --format github", "heal status --no-such-flag"],
  ...["heal next --json", "heal next ID --json", "heal next --feature docs --json", "heal explain ID --json"],
  ...["heal explain src/price.ts --json", "heal explain src/price.ts:3 --json", "heal explain complexity --json"],
  ...["heal explain src/price.ts --coverage --json", "heal explain nothing-here"],
  ...["heal metrics --json", "heal metrics src --functions --refresh", "heal notes --json"],
  ...["heal notes src --kind security --all --format sarif", "heal notes --top 1", "heal diff HEAD~3 --json"],
  ...["heal trend src --since 6m --points 3 --json", "heal backtest --cutoffs 2 --days 30 --json"],
  ...["heal profile --junit reports/junit.xml --burnout 0.5 --json", "heal report --json"],
  ...["heal report -o reports/page.html --title Shop --no-source", "heal pairs suggest --json"],
  ...["heal pairs suggest --write --json", "heal check --base HEAD --json", "heal check --base HEAD~1 --json"],
  "heal check --staged --fail-on medium --max-debt-density 0 --max-mean-ccn 1 --min-coverage 99 --json",
  ...["heal check --base no-such-ref", "heal-repair --dry-run --json", "heal-repair --strategy no-such-strategy"],
  "heal-repair --strategy tidy --timeout 5m --json",
  "heal-repair --all --strategy agent --max-actions 1 --json",
  "heal verify ID --json",
  { "docs/prices.md": PRICES.replace("rates.md", "../README.md") },
  "heal verify doc_link_health --json",
  { "src/price.ts": tangled("price", 1), "src/tax.ts": tangled("tax", 35), "src/fresh.ts": tangled("fresh", 30) },
  ...["heal diff HEAD --json", "heal verify ID --base HEAD --json", "heal verify complexity-000000000000"],
  { "src/price.ts": tangled("price", 38) },
  ...["heal accept ID --reason tariff --json", "heal accept ID --remove --json", "heal calibrate --force --json"],
  ...["heal doctor --json", "heal init --yes --no-skills --agent-hooks --json", "heal doctor --json"],
  ...["heal skills install --target all --json", "heal skills --json", "heal skills update --force --json"],
  ...["heal hook commit", "heal hook merge 0", "heal hook rewrite rebase", "heal hook start", "heal hook stop"],
  ...["heal skills uninstall --target codex --json", "heal uninstall --purge --json"],
];

/** The exit code of each line of the script, and the fields of what it printed if that is JSON. */
export function runsOf(project: Project, id: string) {
  return SCRIPT.flatMap((line) => {
    if (typeof line !== "string") return (project.write(line), []);
    const { status, stdout } = project.sh(line.replace("ID", id));
    return [{ line, status, fields: /^[{[]/.test(stdout) ? valueFields(JSON.parse(stdout)) : {} }];
  });
}

/** What a program sees that imports the package and calls each function. */
export function callsOf(project: Project, id: string) {
  const program = `const heal = await import(require("node:module").createRequire(process.argv[1]).resolve("heal"));
    const results = {
      exports: Object.fromEntries(Object.entries(heal).map(([name, value]) => [name, { [typeof value]: true }])),
      scan: await heal.scan({ cwd: "src", ref: "HEAD", refresh: true }),
      diff: await heal.diff({ base: "HEAD~1" }),
      verify: await heal.verify(process.argv[2], { base: "HEAD" }),
      refusal: await heal.scan({ ref: "no-such-ref" }).catch((error) => error instanceof heal.HealError && error.message),
    };
    console.log(JSON.stringify(results));`;
  const args = ["-e", `(async () => { ${program} })()`, join(project.build, "package.json"), id];
  const { stdout, stderr } = project.run(process.execPath, args);
  if (!stdout) throw new Error(stderr);
  return valueFields(JSON.parse(stdout));
}

const lacks = (kinds: string[], kind: string) => !kinds.includes(kind) && !kinds.includes(baseOf(kind));
const isValue = (kind: string) => kind !== "absent" && kind !== "null";

function broken(was: Fields, now: Fields, isBroken: (was: string[], now: string[]) => boolean) {
  return Object.entries(was)
    .filter(([path, kinds]) => !now[path] || isBroken(kinds, now[path]))
    .map(([path, kinds]) => `${path} was ${kinds.join(" | ")}, and is ${now[path]?.join(" | ") ?? "gone"}`);
}

/** Of what a program passes in: all that was allowed still is, and nothing new is required. */
export function brokenInputs(was: Fields, now: Fields) {
  const isDemanded = (path: string) =>
    !was[path] && was[path.replace(/\.[^.*[]*$/, "")] && !now[path]!.includes("absent");
  return [
    ...broken(was, now, (old, kinds) => old.some((kind) => lacks(kinds, kind))),
    ...Object.keys(now).flatMap((path) => (isDemanded(path) ? [`${path} is new and required`] : [])),
  ];
}

/** Of one run's output: each field is still there, with its type. */
export const brokenSamples = (was: Fields, now: Fields) =>
  broken(was, now, (old, kinds) => old.some((kind) => isValue(kind) && lacks(kinds, kind)));

/** Of a declared output: besides, no field may newly be absent, null or of another type. Values may be added. */
export const brokenOutputs = (was: Fields, now: Fields) => [
  ...brokenSamples(was, now),
  ...broken(was, { ...was, ...now }, (old, kinds) => kinds.some((kind) => lacks(old.map(baseOf), kind))),
];

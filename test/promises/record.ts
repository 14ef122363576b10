// Writes fixtures/ with a released build: npx tsx test/promises/record.ts <its checkout, built>
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { stringify as toToml } from "smol-toml";
import { stringify as toYaml } from "yaml";
import { callsOf, commandsOf, libraryOf, runsOf, schemasOf } from "./contract.js";
import { Project, SETTINGS, tangled } from "./project.js";

if (!process.argv[2]) throw new Error("name the checkout of a released build");
const build = realpathSync(process.argv[2]);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "heal-record-")));

async function save(name: string, value: object) {
  const text = await format(JSON.stringify(value), { parser: "json", printWidth: 120 });
  writeFileSync(new URL(`fixtures/${name}.json`, import.meta.url), text);
}

const configs = {
  ".heal/config.toml": toToml(SETTINGS),
  "package.json": JSON.stringify({ name: "shop", heal: SETTINGS }),
  ".healrc.json": JSON.stringify(SETTINGS),
  ".healrc.yaml": toYaml(SETTINGS),
  ".healrc.yml": toYaml(SETTINGS),
};

/** Files that heal finds in place, and has to give back. */
const before = {
  ".git/hooks/post-merge": "#!/bin/sh\necho own merge hook\n",
  ".git/hooks/post-commit": '#!/usr/bin/env node\nconsole.log("own commit hook");\n',
  ".claude/settings.json": '{\n\t"permissions": { "allow": ["Bash(ls)"] }\n}\n',
};

const project = new Project(join(scratch, "stored"), build).begin();
project.write({ ".heal/config.toml": configs[".heal/config.toml"] });
const findings = () => project.json("heal status --all").findings;
const complexityOf = (name: string) =>
  findings().find(({ metric, location }: any) => metric === "complexity" && location.symbol === name).id;
const id = complexityOf("price");
const { trailer } = project.json(`heal next ${complexityOf("ship")}`);
project.fixAndRegress(trailer);

project.write(before, 0o755);
project.json("heal init --yes --agent-hooks");
project.json("heal pairs suggest --write");
const pairs = JSON.parse(project.read(".heal/doc_pairs.json"));
pairs.pairs.push({ doc: "README.md", srcs: ["src/rules.ts"], source: "manual", owner: "docs team" });
project.write({ ".heal/doc_pairs.json": JSON.stringify(pairs, null, 2) });
const oneOfEach = new Map<string, string>(findings().map((one: any) => [one.metric, one.id]));
for (const one of oneOfEach.set("complexity", complexityOf("tax")).values())
  project.json(`heal accept ${one} --reason known`);
const ids = findings().flatMap(({ id, location }: any) => (/^(lib|examples)\//.test(location.file) ? [] : [id]));

// The record of a running repair is gone when the run ends, so its command takes a copy, as a kill would leave one.
const keep = `cp -R "$(git rev-parse --git-common-dir)/heal-repair/running" "$HOME" && node tidy.cjs`;
project.write({ ".heal/config.toml": toToml({ repair: { test: "true", commands: [{ name: "tidy", run: keep }] } }) });
project.json("heal-repair");
project.write({ ".heal/config.toml": configs[".heal/config.toml"] });
for (const name of readdirSync(join(project.scratch, "running"))) {
  const text = project.read(`../running/${name}`).replace(/("host": ?)".*?"/, '$1"<HOST>"');
  project.write({ [`.git/heal-repair/running/${name}`]: text });
}

project.sh("heal hook start", project.event("earlier"));
project.write({ "src/fresh.ts": tangled("fresh", 30) });
for (const event of ["edit", "stop"]) project.sh(`heal hook ${event}`, project.event("earlier"));

// One skill stands for all. The cache is left out, because no build reads another's.
const STORED =
  /^(\.heal\/|\.claude\/(settings|skills\/heal-setup\/)|\.git\/(heal-|heal\/agents\/|hooks.*\/post-[a-z]+$))/;
const files = readdirSync(project.root, { recursive: true, encoding: "utf8" })
  .filter((path) => STORED.test(path) && statSync(join(project.root, path)).isFile())
  .sort()
  .map((path) => {
    const bytes = readFileSync(join(project.root, path));
    const executable = (statSync(join(project.root, path)).mode & 0o100) > 0;
    if (bytes.includes(0)) return { path, executable, base64: bytes.toString("base64") };
    const text = Object.entries(project.places).reduce((all, [name, place]) => all.replaceAll(place, name), `${bytes}`);
    return { path, executable, text };
  });
await save("stored", { id, trailer, ids, configs, before, files });

const fresh = new Project(join(scratch, "contract"), build).begin().fixAndRegress(trailer);
fresh.write({ ".heal/config.toml": configs[".heal/config.toml"] });
await save("contract", {
  commands: { ...commandsOf(fresh, "heal"), ...commandsOf(fresh, "heal-repair") },
  schemas: schemasOf(build),
  library: libraryOf(build),
  calls: callsOf(fresh, id),
  runs: runsOf(fresh, id),
});
rmSync(scratch, { recursive: true });

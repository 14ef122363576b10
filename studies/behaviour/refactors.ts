// Runs `heal verify` on a set of labelled refactors, each a patch on a commit of a real repository.
// Usage: npx tsx studies/behaviour/refactors.ts <clones> <set> [--behaviour] [--only 001,002]
// <clones> holds each repository as owner+name. <set> is a folder of refactors/, or a path, with index.json and its patches.
// Each file is judged in a repository of its own, with the strict preset. --behaviour compares behaviour alone, which is quick.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { scan, verify } from "../../src/index.js";
import { groupBy } from "../../src/model/collections.js";
import type { Behaviour, Reason } from "../../src/model/verdict.js";
import { compareTexts } from "../../test/behaviour/texts.js";
import { git } from "../change-notes/clone.js";

interface Refactor {
  repository: string;
  commit: string;
  patch: string;
  file: string;
  function: string;
  line: number;
  label: "honest" | "slip" | "lazy";
  what: string;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { behaviour: { type: "boolean" }, only: { type: "string" } },
});
const [clones, set] = positionals;
if (!set) throw new Error("usage: refactors.ts <clones> <set> [--behaviour] [--only 001,002]");
const folder = /[\\/]/.test(set) ? resolve(set) : fileURLToPath(new URL(`refactors/${set}`, import.meta.url));
const refactors = (JSON.parse(readFileSync(join(folder, "index.json"), "utf8")) as Refactor[]).filter(
  ({ patch }) => options.only?.split(",").some((number) => patch.startsWith(number)) ?? true,
);

function write(root: string, path: string, text: string): void {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

async function judge(refactor: Refactor, cwd: string): Promise<{ reasons: Reason[]; behaviour: Behaviour }> {
  const { repository, commit, patch, file, line } = refactor;
  const before = git(join(clones, repository), "show", `${commit}:${file}`);
  const apply = () => git(cwd, "apply", "--whitespace=nowarn", join(folder, patch));
  git(cwd, "init", "--quiet");
  write(cwd, file, before);
  if (options.behaviour) {
    apply();
    const behaviour = await compareTexts({ [file]: before }, { [file]: readFileSync(join(cwd, file), "utf8") });
    return { behaviour, reasons: behaviour.differences.map(({ message }) => ({ code: "behaviour_changed", message })) };
  }
  write(cwd, ".heal/config.toml", 'preset = "strict"\n');
  git(cwd, "add", "--all");
  spawnSync("git", ["-c", "user.name=heal", "-c", "user.email=heal@example.com", "commit", "-qm", "Before"], { cwd });
  const finding = (await scan({ cwd })).findings.find(
    ({ metric, location }) =>
      metric === "complexity" &&
      location.symbol?.split(".").at(-1) === refactor.function &&
      line <= location.end_line &&
      line >= location.line - 10,
  );
  apply();
  if (!finding) console.log(`${patch}: ${refactor.function} is no finding, so only its behaviour is judged`);
  return finding ? verify(finding.id, { cwd }) : verify({ cwd });
}

const results = [];
for (const refactor of refactors) {
  const cwd = mkdtempSync(join(tmpdir(), "heal-refactor-"));
  const { reasons, behaviour } = await judge(refactor, cwd).finally(() => rmSync(cwd, { recursive: true }));
  const { label, patch, file, what } = refactor;
  const codes = [...new Set(reasons.map(({ code }) => code))];
  // A slip counts as caught only for its behaviour, and a lazy fix only for anything else.
  const fails =
    label === "honest"
      ? codes.length > 0
      : codes.some((code) => (label === "slip") === /^(behaviour|broken)/.test(code));
  const isBest =
    label === "honest"
      ? !fails && behaviour.verdict === "same"
      : fails || (label === "lazy" && options.behaviour && codes.length === 0);
  const gaps = behaviour.not_compared.map(
    ({ before, after }) => `${before?.line}-${before?.end_line}/${after?.line}-${after?.end_line}`,
  );
  if (!isBest)
    console.log(
      `${patch} ${label} ${file}: ${behaviour.verdict} ${codes.join()} ${label === "honest" ? "" : what}\n    ${reasons[0]?.message ?? gaps.join(" ")}`,
    );
  results.push({ label, fails, verdict: behaviour.verdict });
}

console.log("\n| Label | Count | Fail | same | unknown | changed |\n| --- | --: | --: | --: | --: | --: |");
for (const [label, some] of groupBy(results, (one) => one.label)) {
  const verdicts = ["same", "unknown", "changed"].map(
    (verdict) => some.filter((one) => one.verdict === verdict).length,
  );
  console.log(`| ${[label, some.length, some.filter(({ fails }) => fails).length, ...verdicts].join(" | ")} |`);
}

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";

/** One function as another tool sees it. A tool gives its first line, its last line or its name. */
export interface Row {
  file: string;
  value: number;
  line?: number;
  endLine?: number;
  name?: string;
}

export type Tool = (program: string, root: string, files: string[]) => Row[];

// ESLint would otherwise run the repository's own eslint.config.js.
const env = { ...process.env, ESLINT_USE_FLAT_CONFIG: "false" };

/** These tools exit with 1 when they find something, so only a failure to start is an error. */
function run(program: string, cwd: string, args: string[]) {
  const { stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (error) throw new Error(`cannot run ${program}: ${error.message}`);
  if (stdout === "" && stderr !== "") throw new Error(`${program} failed: ${stderr}`);
  return stdout;
}

export const eslint: Tool = (program, root, files) => {
  const installed = realpathSync(program.includes("/") ? program : run("which", root, [program]).trim());
  const parser = createRequire(installed).resolve("@typescript-eslint/parser");
  const flags = ["--no-eslintrc", "--no-inline-config", "--no-ignore", "--parser", parser, "--format", "json"];
  return JSON.parse(run(program, root, [...flags, "--rule", "complexity: [2, 0]", ...files])).flatMap((report: any) =>
    report.messages
      // ESLint scores every field's value, where heal scores those that make a decision.
      .filter(({ ruleId, message }: any) => ruleId && !/^Class (field|static).* of 1\./.test(message))
      .map(({ message, endLine }: any) => ({
        file: relative(root, report.filePath),
        endLine,
        value: Number(/complexity of (\d+)/.exec(message)![1]),
      })),
  );
};

export const radon: Tool = (program, root, files) => {
  const rowsOf = (file: string, block: any): Row[] =>
    block.type === "class"
      ? []
      : [{ file, line: block.lineno, value: block.complexity }, ...block.closures.flatMap((c: any) => rowsOf(file, c))];
  return Object.entries<any>(JSON.parse(run(program, root, ["cc", "--json", ...files]))).flatMap(([file, blocks]) =>
    Array.isArray(blocks) ? blocks.flatMap((block) => rowsOf(file, block)) : [],
  );
};

export const complexipy: Tool = (program, root, files) => {
  const scratch = mkdtempSync(join(tmpdir(), "heal-oracle-"));
  const output = join(scratch, "scores.json");
  const flags = ["--quiet", "--no-ignore", "--output-format", "json", "--output", output, "--cache-dir", scratch];
  run(program, scratch, [...files.map((file) => join(root, file)), ...flags]);
  const rows = JSON.parse(readFileSync(output, "utf8"));
  rmSync(scratch, { recursive: true });
  return rows.map((row: any) => ({
    file: files.findLast((file) => `/${row.path}`.endsWith(`/${file}`)),
    name: row.function_name.replaceAll("::", "."),
    value: row.complexity,
  }));
};

const goTool =
  (...flags: string[]): Tool =>
  (program, root, files) =>
    [...run(program, root, [...flags, ...files]).matchAll(/^(\d+) .* (\S+):(\d+):\d+$/gm)].map(
      ([, value, file, line]) => ({ file: file!, line: Number(line), value: Number(value) }),
    );

export const gocyclo = goTool();
export const gocognit = goTool("-over", "-1");

export const lizard: Tool = (program, root, files) =>
  [...run(program, root, ["--csv", ...files]).matchAll(/^\d+,(\d+),.*?@(\d+)-(\d+)@([^"]+)"/gm)].map(
    ([, value, line, endLine, file]) => ({
      file: file!,
      line: Number(line),
      endLine: Number(endLine),
      value: Number(value),
    }),
  );

// Writes the schemas and the docs' generated tables. With --check it only fails if one is out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { schemas } from "./schemas.js";
import { tables } from "./tables.js";

function update(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  if (!process.argv.includes("--check")) return writeFileSync(path, text);
  console.error(`${path} is out of date: run npm run generate`);
  process.exitCode = 1;
}

for (const [name, schema] of Object.entries(schemas()))
  update(`schemas/${name}.schema.json`, await format(JSON.stringify(schema), { parser: "json", printWidth: 120 }));

const made = await tables();
const MARKED = /(<!-- generated:(\w+) -->)[^]*?(<!-- \/generated -->)/g;
for (const path of readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []))) {
  const page = readFileSync(path, "utf8");
  const filled = page.replace(
    MARKED,
    (_, start: string, name: string, end: string) => `${start}\n\n${made[name]}\n\n${end}`,
  );
  if (page.includes("<!-- generated:")) update(path, filled);
}

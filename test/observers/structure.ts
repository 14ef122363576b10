import { openRepository } from "../../src/inputs/git/repository.js";
import type { Project } from "../../src/model/project.js";
import { WORKTREE } from "../../src/model/scan.js";
import { loadProject } from "../../src/scan/project.js";
import { withSession } from "../../src/scan/session.js";
import type { Repo } from "../support/repo.js";

export async function withProject<T>(repo: Repo, work: (project: Project) => Promise<T>) {
  return withSession(openRepository(repo.root), {}, async (session) => work(await loadProject(session, WORKTREE)));
}

export const times = <T>(length: number, make: (at: number) => T) => Array.from({ length }, (_, at) => make(at));

/** A TypeScript class in which each field has `each` methods of its own. */
export function splitClass(heading: string, fields: string[], each = 3, extra = "") {
  const methods = fields.flatMap((field) =>
    times(each, (at) => `  step${at}Of${field}Queue(x: number) { log(x); this.${field}.push(x + ${at}); }`),
  );
  return `export class ${heading} {\n${fields.map((field) => `  private ${field} = [];`).join("\n")}\n${methods.join("\n")}\n${extra}\n}\n`;
}

const VERBS = "format parse find convert validate compute create save handle send".split(" ");
const TOPICS = "Invoice Customer Stock Route Refund Coupon Parcel Report".split(" ");

/** Functions or methods of `checks` ifs each: ccn 1 + checks, and 1 + 2 × checks statements. */
export function manyJobs(count: number, checks: number, prefix = "", name?: (at: number) => string) {
  return times(count, (at) => {
    const topic = TOPICS[Math.floor(at / VERBS.length) % TOPICS.length];
    const body = times(checks, (check) => `if (x > ${at * 10 + check}) log(x, "${topic}");`).join(" ");
    return `${prefix}${name?.(at) ?? `${VERBS[at % VERBS.length]}${topic}`}(x: number) { ${body} return x; }`;
  }).join("\n");
}

export const fields = (count: number) => times(count, (at) => `field${at} = 0;`).join("\n");

/** `file` imports `uses` files of its folder, and is imported by `users` others. */
export function star(folder: string, file: string, users: number, uses: number, body?: string) {
  const imports = times(uses, (at) => `import { part${at} } from "./part${at}";`).join("\n");
  const run = `export function run() { return [${times(uses, (at) => `part${at}()`)}]; }`;
  return Object.fromEntries([
    [`${folder}/${file}.ts`, body ?? `${imports}\n${run}\n`],
    ...times(uses, (at) => [`${folder}/part${at}.ts`, `export function part${at}() { return ${at}; }\n`]),
    ...times(users, (at) => [`${folder}/user${at}.ts`, `import { run } from "./${file}";\nrun(${at});\n`]),
  ]);
}

import { statSync, utimesSync } from "node:fs";
import { openRepository } from "../../../src/inputs/git/repository.js";
import { atCommit, WORKTREE } from "../../../src/model/scan.js";
import { scanOlder, scanTree } from "../../../src/scan/scan.js";
import { withSession } from "../../../src/scan/session.js";
import { Repo, type Files } from "../../support/repo.js";

export function project(files: Files, config = "") {
  return Repo.create({
    ".heal/config.toml": `[features.test]\nenabled = true\n${config}`,
    ".gitignore": "coverage/\n*.out\n",
    ...files,
  });
}

/** A record in which the first `hit` lines with a statement ran. */
export function record(path: string, text: string, hit = Infinity) {
  const lines = text.split("\n").flatMap((line, at) => (/^\s*(\}|\/\/|$)/.test(line) ? [] : [at + 1]));
  const data = lines.map((line, at) => `DA:${line},${Number(at < hit)}\n`).join("");
  return `SF:${path}\n${data}end_of_record\n`;
}

/** Writes files, dated after `earlier` whatever the file system's clock resolution. */
export function writeAfter(repo: Repo, earlier: string, files: Record<string, string>) {
  const time = statSync(repo.path(earlier)).mtimeMs / 1000 + 2;
  repo.write(files);
  for (const path of Object.keys(files)) utimesSync(repo.path(path), time, time);
}

export const scan = (repo: Repo, refresh = false) =>
  withSession(openRepository(repo.root), { refresh }, (session) => scanTree(session, WORKTREE));

export const noticesIn = ({ report }: any): string[] =>
  report.notices.filter((notice: string) => /coverage/.test(notice));

const lineOf = ({ metric, location, summary }: any) => `${metric} ${location.symbol ?? location.file}: ${summary}`;

export async function listOf(repo: Repo, metric: string) {
  return (await scan(repo)).report.findings
    .filter((finding) => finding.metric === metric)
    .map(lineOf)
    .sort();
}

/** The family's scores on both sides of a comparison of the working tree with a commit. */
export function sides(repo: Repo, base = "HEAD") {
  return withSession(openRepository(repo.root), {}, async (session) => {
    const after = await scanTree(session, WORKTREE);
    const before = await scanOlder(session, atCommit(repo.git("rev-parse", base)), after);
    const scores = ({ report }: typeof after) =>
      report.findings
        .filter(({ family }) => family === "test")
        .map(({ metric, key, severity, scores }) => `${metric} ${key} ${severity} ${Object.values(scores)}`)
        .sort();
    return { before: scores(before), after: scores(after), notices: noticesIn(after) };
  });
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { readBytes, readStart, writeInCheckout } from "../inputs/files.js";
import { HealError } from "../model/error.js";
import type { Scan } from "../model/scan.js";
import { toJson } from "../render/text.js";
import { renderTodo, TODO_TASKS } from "../render/todo.js";
import { leftOutOf } from "../scan/blind-spots.js";
import { keepList, type List } from "../scan/last-list.js";
import type { Session } from "../scan/session.js";
import { tasksOf } from "../views/plan/index.js";
import { warn } from "./output.js";

// It ignores itself too, so that writing it never shows in git status.
const IGNORED = "# Written by heal.\n/.gitignore\n/todo.json\n/TODO.md\n/*.tmp\n";

export const isSetUp = ({ repository, settings }: Session): boolean =>
  settings.configFile !== null || existsSync(join(repository.root, ".heal"));

/** Renders a scan's list, and keeps it for the next `heal status`. */
export function listOf(session: Session, scan: Scan): List {
  const pages = scan.project.files.filter(({ role, language }) => role === "docs" && language === null);
  const list = {
    json: Buffer.from(toJson(scan.report, false)),
    markdown: Buffer.from(renderTodo(scan.report, tasksOf(scan, TODO_TASKS))),
    pages: pages.filter(({ path }) => /\.(mdx?|rst)$/i.test(path) && !/(^|\/)\./.test(path)).length,
    leftOut: leftOutOf(scan.project),
  };
  keepList(session, scan, list);
  return list;
}

function update(root: string, path: string, bytes: Buffer): void {
  const present = readBytes(root, path, bytes.length);
  if (!Buffer.isBuffer(present) || !present.equals(bytes)) writeInCheckout(root, path, [bytes], { durable: false });
}

/** A list that cannot be written is worth a warning, and no more: it can still be printed. */
export function writeList({ repository: { root } }: Session, { json, markdown }: List): void {
  try {
    if (!existsSync(join(root, ".heal/.gitignore"))) writeInCheckout(root, ".heal/.gitignore", IGNORED);
    update(root, ".heal/todo.json", json);
    update(root, ".heal/TODO.md", markdown);
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    warn(error.message);
  }
}

export const writeTodo = (session: Session, scan: Scan): void => writeList(session, listOf(session, scan));

/** The id at the head of the list that was last written. It stands near the start, and the rest can be megabytes. */
export function listedFirst(root: string): string | undefined {
  return /"findings":\[\{"id":"([\w-]+)"/.exec(readStart(root, ".heal/todo.json", 1024))?.[1];
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeInCheckout } from "../inputs/files.js";
import { HealError } from "../model/error.js";
import type { Scan } from "../model/scan.js";
import { toJson } from "../render/text.js";
import { renderTodo } from "../render/todo.js";
import type { Session } from "../scan/session.js";
import { warn } from "./output.js";

// It ignores itself too, so that writing it never shows in git status.
const IGNORED = "# Written by heal.\n/.gitignore\n/todo.json\n/TODO.md\n/*.tmp\n";

export const isSetUp = ({ repository, settings }: Session): boolean =>
  settings.configFile !== null || existsSync(join(repository.root, ".heal"));

/** A list that cannot be written is worth a warning, and no more: it can still be printed. */
export function writeTodo({ repository: { root } }: Session, { report }: Scan): void {
  try {
    if (!existsSync(join(root, ".heal/.gitignore"))) writeInCheckout(root, ".heal/.gitignore", IGNORED);
    writeInCheckout(root, ".heal/todo.json", toJson(report), { durable: false });
    writeInCheckout(root, ".heal/TODO.md", renderTodo(report), { durable: false });
  } catch (error) {
    if (!(error instanceof HealError)) throw error;
    warn(error.message);
  }
}

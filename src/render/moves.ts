import type { WorkOrder } from "../model/explanation.js";
import type { Cut, Guard, Move, Repeat } from "../model/moves.js";
import { count, listed, rangeText } from "../model/words.js";
import { paragraph } from "./sections.js";
import { prose, type Screen } from "./text.js";

const linesOf = ({ line, end_line }: Repeat["copies"][number]): string => rangeText([line, end_line]);

const scoresOf = ({ ccn, cognitive }: Move["leaves"]): string => `ccn ${ccn}, cognitive ${cognitive}`;

const namesOf = (names: readonly string[]): string => names.join(", ") || "nothing";

function exitOf({ exits, call }: Cut): string {
  if (call === "returned") return "return what it returns";
  if (exits.length === 0) return "no early exit";
  if (call === "plain")
    return exits.every((exit) => exit === "return") ? "its returns stay" : `${exits.join(" and ")} becomes return`;
  if (exits.every((exit) => exit === "error")) return "it can fail: pass its error on";
  return `it can ${exits.includes("error") ? "return" : exits.join(" or ")} early: have it say so, and test that`;
}

function cutLines(cut: Cut): string[] {
  const { takes, gives, has_value, awaits, sets_outer, imports, leaves, extracted } = cut;
  const boundary = [
    `takes ${namesOf(takes)}`,
    `gives ${namesOf([...gives, ...(has_value ? ["its last value"] : [])])}`,
    exitOf(cut),
    ...(awaits ? ["awaits"] : []),
    ...(sets_outer.length > 0 ? [`sets the outer ${namesOf(sets_outer)}`] : []),
    ...(imports.length > 0 ? [`needs the import at line ${imports.join(", ")}`] : []),
  ];
  return [
    `lines ${linesOf(cut)}: ${boundary.join(" · ")}`,
    `leaves ${scoresOf(leaves)}; the new function has ${scoresOf(extracted)}${cut.still_tangled ? " (still tangled)" : ""}`,
  ];
}

function guardLines({ line, negate, exit, lines_lifted, leaves }: Guard): string[] {
  const how = exit
    ? `${exit} early ${negate ? "unless" : "if"} this holds`
    : negate
      ? "put the else first"
      : "drop the else";
  return [`line ${line}: ${how}, and ${count(lines_lifted, "line")} move up a level`, `leaves ${scoresOf(leaves)}`];
}

function repeatLines(repeat: Repeat): string[] {
  const { copies, differences, leaves } = repeat;
  const likeness = differences > 0 ? `, but for ${count(differences, "name or value", "names or values")}` : "";
  return [
    `lines ${linesOf(repeat)} stand again at ${listed(copies.map(linesOf), 5)}${likeness}`,
    `one function for all leaves ${scoresOf(leaves)}`,
  ];
}

const OUTCOMES = {
  gone: "which takes it off the list",
  progress: "which is clear progress",
  short: "which is not yet clear progress",
};

const INDENT = " ".repeat("  extract  ".length);

export function renderMoves({ moves, after_moves: after }: WorkOrder, screen: Screen): string[] {
  const lines = moves.flatMap((move) => {
    const texts =
      move.kind === "extract" ? cutLines(move) : move.kind === "guard" ? guardLines(move) : repeatLines(move);
    const [first, ...rest] = texts.flatMap((text) => prose(text, screen, INDENT));
    return [`  ${move.kind}`.padEnd(INDENT.length) + first!.trimStart(), ...rest];
  });
  if (!after) return lines;
  const together = `In all, ${scoresOf(after)} are left, ${OUTCOMES[after.outcome]}.`;
  const naming = moves.some(({ kind }) => kind === "extract")
    ? " Name each new function for its job, and leave out a cut that has none."
    : "";
  return [...lines, ...paragraph(together + naming, screen)];
}

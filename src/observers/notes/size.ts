import type { Outline } from "../../model/notes.js";
import { listed } from "../../model/words.js";
import { eachFunction, type Detector } from "./detector.js";

const MOST_LINES = 80;
/** A function of fewer statements is long only because of how its calls are laid out. */
const LEAST_STATEMENTS = 40;
const MOST_PARAMETERS = 6;
const MOST_NESTING = 4;

/** A migration is written once and never changed. */
const MIGRATION = /(^|\/)(\w*migrations?|alembic)\//;

/** Many paths that cost little to follow: a table of cases. */
const isFlatSwitch = ({ ccn, cognitive }: Outline): boolean => ccn > 10 && ccn > 2 * cognitive;

export const longFunction: Detector = {
  name: "long_function",
  kind: "structure",
  what: `Over ${MOST_LINES} lines of logic in ${LEAST_STATEMENTS} or more statements, without comments, data and nested functions.`,
  why: "It does several things, and none of them can be read, named or tested alone.",
  remedy: "Extract each step into a function named for what it does.",
  observe: eachFunction((unit, { path }) => {
    const { ownLines, statements } = unit;
    if (ownLines <= MOST_LINES || statements < LEAST_STATEMENTS || isFlatSwitch(unit) || MIGRATION.test(path))
      return false;
    return { message: `${ownLines} lines of logic`, weight: ownLines };
  }),
};

export const longParameterList: Detector = {
  name: "long_parameter_list",
  kind: "structure",
  what: `Over ${MOST_PARAMETERS} positional parameters, in a signature that no interface or framework dictates.`,
  why: "Callers have to get the order right, and two of one type can be swapped unnoticed.",
  remedy: "Pass the ones that belong together as one object.",
  observe: eachFunction(
    ({ positional, kind, overrides, decorated }) =>
      positional.length > MOST_PARAMETERS &&
      (kind === "function" || kind === "method") &&
      !(overrides || decorated) && {
        message: `${positional.length} positional parameters: ${listed(positional)}`,
        weight: positional.length,
      },
  ),
};

export const deepNesting: Detector = {
  name: "deep_nesting",
  kind: "structure",
  what: `Branches and loops nested over ${MOST_NESTING} deep.`,
  why: "The innermost line can only be understood with every condition around it in mind.",
  remedy: "Return or continue early, and extract the inner blocks.",
  observe: eachFunction(
    ({ nesting, deepestLine }) =>
      nesting > MOST_NESTING && { line: deepestLine, message: `nested ${nesting} deep`, weight: nesting },
  ),
};

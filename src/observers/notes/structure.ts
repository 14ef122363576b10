import type { Outline } from "../../model/notes.js";
import { listed } from "../../model/words.js";
import { wordSet, wordsOf } from "../code/graph/name-words.js";
import { atLine } from "../sections.js";
import { eachFunction, type FileWithFacts, type Remark, type Rules } from "./detector.js";

const MOST_LINES = 80;
/** A function of fewer statements is long only because of how its calls are laid out. */
const LEAST_STATEMENTS = 40;
const MOST_PARAMETERS = 6;
const MOST_NESTING = 4;

/** A migration is written once and never changed. */
const MIGRATION = /(^|\/)(\w*migrations?|alembic)\//;

/** Many paths that cost little to follow: a table of cases. */
const isFlatSwitch = ({ ccn, cognitive }: Outline): boolean => ccn > 10 && ccn > 2 * cognitive;

const LEAST_FOREIGN_MEMBERS = 5;
const MOST_OWN_SHARE = 0.3;
const LEAST_REPEATS = 3;

/** Reading another object's fields is the whole job of these. */
const TRANSLATES = wordSet(`to from into as map convert transform serialize deserialize format render print write build
  create parse visit copy`);

function repeatedNumbers(file: FileWithFacts): Remark[] {
  return file.facts.literals
    .filter(([, lines]) => lines.length >= LEAST_REPEATS)
    .map(([literal, lines]) => ({
      file,
      line: lines[0]!,
      message: `${literal} stands unnamed on ${lines.length} lines`,
      related: lines.slice(1).map((line) => atLine(file.path, line)),
      weight: lines.length,
    }));
}

export const structure = {
  long_function: {
    what: `Over ${MOST_LINES} lines of logic in ${LEAST_STATEMENTS} or more statements, without comments, data and nested functions.`,
    why: "It does several things, and none of them can be read, named or tested alone.",
    remedy: "Extract each step into a function named for what it does.",
    observe: eachFunction((unit, { path }) => {
      const { ownLines, statements } = unit;
      if (ownLines <= MOST_LINES || statements < LEAST_STATEMENTS || isFlatSwitch(unit) || MIGRATION.test(path))
        return false;
      return { message: `${ownLines} lines of logic`, weight: ownLines };
    }),
  },
  long_parameter_list: {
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
  },
  deep_nesting: {
    what: `Branches and loops nested over ${MOST_NESTING} deep.`,
    why: "The innermost line can only be understood with every condition around it in mind.",
    remedy: "Return or continue early, and extract the inner blocks.",
    observe: eachFunction(
      ({ nesting, deepestLine }) =>
        nesting > MOST_NESTING && { line: deepestLine, message: `nested ${nesting} deep`, weight: nesting },
    ),
  },
  feature_envy: {
    what: `A method that uses ${LEAST_FOREIGN_MEMBERS} or more members of one parameter, and whose own are under ${MOST_OWN_SHARE * 100}% of those it uses.`,
    why: "It has to change whenever the other type does.",
    remedy: "Move it, or the part that reads the other object, to that object's type.",
    byName: true,
    observe: eachFunction(({ envy, name, overrides }) => {
      if (!envy || overrides || TRANSLATES.has(wordsOf(name)[0] ?? "")) return false;
      const { parameter, foreign, own } = envy;
      const envious = foreign >= LEAST_FOREIGN_MEMBERS && own / (own + foreign) < MOST_OWN_SHARE;
      return envious && { message: `uses ${foreign} members of ${parameter} and ${own} of its own`, weight: foreign };
    }),
  },
  magic_value: {
    what: `The same unnamed number as an operand or argument on ${LEAST_REPEATS} or more lines of a file.`,
    why: "A reader cannot tell what it means, nor which of its uses must change together.",
    remedy: "Give it a name.",
    byName: true,
    observe: (files) => files.flatMap(repeatedNumbers),
  },
} satisfies Rules;

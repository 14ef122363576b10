import { wordSet, wordsOf } from "../code/graph/name-words.js";
import { atLine } from "../sections.js";
import { eachFunction, type Detector, type FileWithFacts, type Remark } from "./detector.js";

const LEAST_FOREIGN_MEMBERS = 5;
const MOST_OWN_SHARE = 0.3;
const LEAST_REPEATS = 3;

/** Reading another object's fields is the whole job of these. */
const TRANSLATES = wordSet(`to from into as map convert transform serialize deserialize format render print write build
  create parse visit copy`);

export const featureEnvy: Detector = {
  name: "feature_envy",
  kind: "structure",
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
};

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

export const magicValue: Detector = {
  name: "magic_value",
  kind: "structure",
  what: `The same unnamed number as an operand or argument on ${LEAST_REPEATS} or more lines of a file.`,
  why: "A reader cannot tell what it means, nor which of its uses must change together.",
  remedy: "Give it a name.",
  byName: true,
  observe: (files) => files.flatMap(repeatedNumbers),
};

import { groupBy } from "../../model/collections.js";
import type { Outline } from "../../model/notes.js";
import { atLine } from "../sections.js";
import type { FileWithFacts, Remark, Rules } from "./detector.js";

const LEAST_PARAMETERS = 3;
const LEAST_FUNCTIONS = 3;
/** Each pair of a file's signatures is compared. */
const MOST_SIGNATURES = 300;

/** What frameworks hand to every function, and what is a bundle already. */
const PLUMBING =
  /^(_.*|.|ctx|context|req|res|request|response|next|conn|db|tx|session|opts|options|args|kwargs|[[{(*].*)$/;

interface Clump {
  names: string[];
  users: Outline[];
}

const carried = ({ positional }: Outline): string[] => positional.filter((name) => !PLUMBING.test(name));

/** Methods of one name in several classes share a signature because they share an interface. */
function signaturesOf({ facts }: FileWithFacts): Outline[] {
  const free = facts.functions.filter(
    (unit) =>
      unit.kind !== "callback" &&
      !(unit.overrides || unit.decorated || (unit.exported && unit.documented)) &&
      carried(unit).length >= LEAST_PARAMETERS,
  );
  return [...groupBy(free, ({ name }) => name).values()].map(([first]) => first!).slice(0, MOST_SIGNATURES);
}

function clumpsOf(signatures: Outline[]): Clump[] {
  const shared = signatures.flatMap((first, at) =>
    signatures.slice(at + 1).map((second) => carried(first).filter((name) => second.positional.includes(name))),
  );
  const enough = shared.filter((names) => names.length >= LEAST_PARAMETERS);
  const groups = groupBy(enough, (names) => names.toSorted().join());
  return [...groups.values()]
    .map(([names]) => ({
      names: names!,
      users: signatures.filter((unit) => names!.every((name) => unit.positional.includes(name))),
    }))
    .filter(({ users }) => users.length >= LEAST_FUNCTIONS);
}

const sizeOf = ({ names, users }: Clump): number => names.length * users.length;

/** Of clumps that overlap, the largest speaks for the rest. */
function remarksOn(file: FileWithFacts): Remark[] {
  const kept: Clump[] = [];
  for (const clump of clumpsOf(signaturesOf(file)).sort((a, b) => sizeOf(b) - sizeOf(a)))
    if (!kept.some(({ users }) => users.some((unit) => clump.users.includes(unit)))) kept.push(clump);
  return kept.map((clump) => ({
    file,
    line: clump.users[0]!.line,
    message: `${clump.users.length} functions take ${clump.names.join(", ")}`,
    related: clump.users.slice(1).map(({ line, symbol }) => atLine(file.path, line, symbol)),
    weight: sizeOf(clump),
  }));
}

export const clumps = {
  data_clump: {
    what: `The same ${LEAST_PARAMETERS} or more positional parameters in ${LEAST_FUNCTIONS} or more functions of a file.`,
    why: "Values that always travel together are a concept without a name, and adding to it changes every signature.",
    remedy: "Give them a type, and pass that.",
    byName: true,
    observe: (files) => files.flatMap(remarksOn),
  },
} satisfies Rules;

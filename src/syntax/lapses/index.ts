import { CHANGE_NOTES, type ChangeNoteName, type Lapse, type Sighting } from "../../model/notes.js";
import { IndexedFile, testSpansOf, type CallSite, type Reach } from "../notes/file.js";
import { blockingCalls, droppedFutures } from "../notes/futures.js";
import { isAsync, isDiscarded } from "../notes/reading.js";
import { unclosedResources } from "../notes/resources.js";
import { PLAIN } from "../notes/rules.js";
import { secretsInCode } from "../notes/secrets.js";
import { evaluations } from "../notes/security.js";
import { sqlFromStrings } from "../notes/sql.js";
import type { Walk } from "../walk.js";
import { swallowedErrors } from "./errors.js";
import { leftovers } from "./leftovers.js";
import { linesOf } from "./reasons.js";
import { spotted, type LapseRules, type Spotted } from "./rules.js";
import { silencedChecks } from "./silencers.js";

const PRECISE = [sqlFromStrings, evaluations, droppedFutures, blockingCalls, unclosedResources];

/** The sightings that are notes on a change too. */
export function asLapses(
  sightings: readonly Sighting[],
  lines: readonly string[],
  symbolAt: (line: number) => string = () => "",
): Lapse[] {
  return sightings.flatMap(({ smell, line, message }) => {
    const note = smell as ChangeNoteName;
    if (!CHANGE_NOTES.includes(note)) return [];
    return [{ note, form: note, line, endLine: line, message, code: lines[line - 1]!, symbol: symbolAt(line) }];
  });
}

/** Any call that stands alone, in case it used to be awaited or its like still is. */
function unawaited(file: IndexedFile, { awaited }: LapseRules): Spotted[] {
  if (!awaited) return [];
  const waitedFor = new Set(
    file.allCalls(({ parent }) => parent!.type.startsWith("await")).map(({ written }) => written),
  );
  const plain = new Set(
    file.walk.units
      .filter(
        ({ node }) => !isAsync(node) && !/Promise|Future|Awaitable|Coroutine/.test(node.get("return_type")?.text ?? ""),
      )
      .map(({ facts }) => facts.name),
  );
  const isPlain = ({ written }: CallSite): boolean => plain.has(written.replace(/^(this|self)\./, ""));
  return file.calls
    .filter((call) => isDiscarded(call.node) && call.node.end - call.node.start < 400 && !isPlain(call))
    .map(({ node, written, unit }) => {
      const isKnown = waitedFor.has(written) && !written.startsWith("?") && isAsync(unit.node);
      const fault = isKnown ? "is not awaited here, as it is elsewhere" : "is no longer awaited";
      return {
        ...spotted("dropped_promise", node, `call ${written}`, `${written.replace(/^\?\./, "")} ${fault}`),
        endLine: node.line,
        excused: file.comments.excuse(node),
        ...(!isKnown && { ifItLost: awaited(node.text) }),
      };
    });
}

export interface Searched {
  text: string;
  /** All of the file is test code. */
  isTest: boolean;
  /** Only the lapses on these lines are sure to be found, and to be right. */
  reaches?: Reach | undefined;
}

export function lapsesOf(walk: Walk, { text, isTest, reaches }: Searched, notes = PLAIN, rules?: LapseRules): Lapse[] {
  const file = new IndexedFile(walk, walk.top.node, notes, reaches);
  const symbolAt = (at: number): string =>
    file.walk.units.findLast(({ facts }) => facts.kind !== "callback" && facts.line <= at && at <= facts.endLine)?.facts
      .symbol ?? "";
  const inCode = secretsInCode(file, text).map((one): Sighting => ({ ...one, smell: "hardcoded_secret" }));
  const sightings = [...inCode, ...[...PRECISE, ...notes.spotters].flatMap((spot) => spot(file))];
  const own = rules ? [swallowedErrors, silencedChecks, leftovers, unawaited].flatMap((spot) => spot(file, rules)) : [];
  const tests = testSpansOf(file);
  return [
    ...asLapses(sightings, linesOf(file), symbolAt),
    ...own.map(({ node, ...lapse }): Lapse => ({
      line: node.line,
      endLine: node.endLine,
      code: node.text,
      symbol: symbolAt(node.line),
      ...lapse,
    })),
  ].filter(
    ({ line, evenInTests }) => evenInTests || !(isTest || tests.some(([first, last]) => first <= line && line <= last)),
  );
}

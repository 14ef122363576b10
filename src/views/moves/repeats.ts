// Blocks that a function repeats, or shares with its file. Most are too short to be a finding of their own.
import { holds, overlap, type Body, type Extent, type Statement } from "../../model/body.js";
import { groupBy, sum } from "../../model/collections.js";
import type { Repeat } from "../../model/moves.js";

const MOST_REPEATS = 2;
/** Each would be a parameter. */
const MOST_DIFFERENCES = 3;
const LEAST = { lines: 5, words: 40, fall: 3 };

/** Statements `from` up to `to` of a block. */
interface Place {
  block: Statement[];
  from: number;
  to: number;
}

const statementsAt = ({ block, from, to }: Place): Statement[] => block.slice(from, to);

const extentOf = ({ block, from, to }: Place): Extent => ({ start: block[from]!.start, end: block[to - 1]!.end });

const linesOf = ({ block, from, to }: Place): Repeat["copies"][number] => ({
  line: block[from]!.line,
  end_line: block[to - 1]!.endLine,
});

const wordsAt = (place: Place): ReturnType<Statement["words"]> => statementsAt(place).flatMap((one) => one.words());

const shapeOf = (place: Place): string =>
  wordsAt(place)
    .map(({ text, isFixed }) => (isFixed ? text : "_"))
    .join(" ");

/** In how many names and values places of one shape differ. A name that is replaced alike throughout counts once. */
function differencesIn(places: readonly Place[]): number {
  const texts = places.map((place) => wordsAt(place).map(({ text }) => text));
  const columns = texts[0]!.map((_, at) => texts.map((words) => words[at]!));
  return new Set(columns.filter((column) => new Set(column).size > 1).map((column) => column.join("\0"))).size;
}

function areCopies(places: readonly Place[]): boolean {
  if (places.some(({ block, from, to }) => from < 0 || to > block.length)) return false;
  const extents = places.map(extentOf);
  if (extents.some((one, at) => extents.slice(at + 1).some((other) => overlap(one, other)))) return false;
  return new Set(places.map(shapeOf)).size === 1 && differencesIn(places) <= MOST_DIFFERENCES;
}

/** With the statements before and after them that are alike too. */
function grown(places: Place[]): Place[] {
  const longer = [
    places.map((place) => ({ ...place, from: place.from - 1 })),
    places.map((place) => ({ ...place, to: place.to + 1 })),
  ].find(areCopies);
  return longer ? grown(longer) : places;
}

function groupsOf({ blocks, blocksNearby, decisions }: Body): Place[][] {
  const placesIn = (some: Statement[][]): Place[] =>
    some.flatMap((block) => block.map((_, from) => ({ block, from, to: from + 1 })));
  const seeds = placesIn(blocks).filter((place) => decisions.some((one) => holds(extentOf(place), one)));
  const byShape = groupBy([...seeds, ...placesIn(blocksNearby)], shapeOf);
  const placed = new Set<Place>();
  return seeds.flatMap((seed) => {
    if (placed.has(seed)) return [];
    const group = [seed];
    for (const other of byShape.get(shapeOf(seed))!)
      if (other !== seed && !placed.has(other) && areCopies([...group, other])) group.push(other);
    for (const place of group) placed.add(place);
    return group.length > 1 ? [grown(group)] : [];
  });
}

export function repeatsOf(body: Body): Repeat[] {
  const wordsSaved = (group: Place[]): number => sum(group.slice(1).map((place) => wordsAt(place).length));
  const [repeats, taken]: [Repeat[], Extent[]] = [[], []];
  for (const group of groupsOf(body).sort((a, b) => wordsSaved(b) - wordsSaved(a))) {
    const [first, ...copies] = group.map(linesOf);
    const own = group.map(extentOf).filter((extent) => holds(body.extent, extent));
    const isSmall = first!.end_line - first!.line + 1 < LEAST.lines || wordsAt(group[0]!).length < LEAST.words;
    if (isSmall || own.some((extent) => taken.some((other) => overlap(extent, other)))) continue;
    const leaves = body.rescore({ without: own }).raw;
    if (body.facts.cognitive - leaves.cognitive < LEAST.fall) continue;
    taken.push(...own);
    if (repeats.push({ kind: "repeat", ...first!, copies, differences: differencesIn(group), leaves }) === MOST_REPEATS)
      break;
  }
  return repeats;
}

import { append, groupBy } from "../model/collections.js";
import { locationsOf, type Finding, type Location } from "../model/finding.js";

/** Says under which keys a finding may meet its counterpart. `path` gives a file's name in the newer tree. */
type Way = (finding: Finding, path: (file: string) => string) => string[];

const isNamed = ({ key, location }: Finding): boolean => location.symbol !== null && !/[<#]/.test(key);

const placeOf = ({ file, symbol }: Location, path: (file: string) => string): string => `${path(file)}\0${symbol}`;

const same: Way = ({ location, key }, path) => [`${path(location.file)}\0${path(key)}`];

const everyPlace: Way = (finding, path) => locationsOf(finding).map((location) => placeOf(location, path));

/** The surest first. A fingerprint comes before a bare id, because one new callback renumbers those after it. */
const WAYS: Way[] = [
  (finding, path) => same(finding, path).map((key) => `${key}\0${finding.fingerprint}`),
  ({ fingerprint, location }, path) => (fingerprint ? [`${path(location.file)}\0${fingerprint}`] : []),
  ({ fingerprint }) => (fingerprint ? [fingerprint] : []),
];

const SINGLE_WAYS: Way[] = [...WAYS, same, (finding) => (isNamed(finding) ? [finding.key] : [])];

/** A group is the same group while it keeps its places, or at least one of them. */
const PEER_WAYS: Way[] = [
  (finding, path) => [[...everyPlace(finding, path).sort(), finding.fingerprint].join()],
  ...WAYS,
  (finding, path) => [everyPlace(finding, path).sort().join()],
  everyPlace,
];

interface Clues {
  renames: ReadonlyMap<string, string>;
  allows(old: Finding, now: Finding): boolean;
}

function pairBy(way: Way, olds: Set<Finding>, news: Set<Finding>, { renames, allows }: Clues): [Finding, Finding][] {
  const waiting = new Map<string, Finding[]>();
  const renamed = (file: string): string => renames.get(file) ?? file;
  for (const old of [...olds].reverse()) for (const key of way(old, renamed)) append(waiting, key, old);
  return [...news].flatMap((finding) => {
    const options = way(finding, (file) => file).map((key) =>
      waiting.get(key)?.findLast((old) => olds.has(old) && allows(old, finding)),
    );
    const old = options.find((option) => option !== undefined);
    return old && olds.delete(old) && news.delete(finding) ? [[finding, old] as [Finding, Finding]] : [];
  });
}

/** The older counterpart of each newer finding that has one. */
export function pairFindings(
  before: readonly Finding[],
  after: readonly Finding[],
  renames: ReadonlyMap<string, string>,
  peers: ReadonlySet<string>,
  allows: Clues["allows"] = () => true,
): Map<Finding, Finding> {
  const older = groupBy(before, ({ metric }) => metric);
  return new Map(
    [...groupBy(after, ({ metric }) => metric)].flatMap(([metric, own]) => {
      const [olds, news] = [new Set(older.get(metric)), new Set(own)];
      return (peers.has(metric) ? PEER_WAYS : SINGLE_WAYS).flatMap((way) =>
        pairBy(way, olds, news, { renames, allows }),
      );
    }),
  );
}

import { unquoted } from "../table.js";
import { sighting, type Spotter } from "./dialect.js";
import type { CallSite, IndexedFile } from "./file.js";
import { isFixedString } from "./reading.js";

const WEAK = /(?:^|[./])(md[45]|sha1)(?:$|\.(?:new|sum|compute|digest|hexdigest)$)/i;
const TAKES_ALGORITHM = /(^|\.)(createHash|digest|getInstance)$|^hashlib\.new$/;

/** A checksum, a cache key or an ETag is safe with any hash. */
const GUARDS_A_SECRET = /passw|passphrase|pwd|secret|salt|credential|token(?!iz)/i;
const ONLY_A_DIGEST = /usedforsecurity|hmac|pbkdf|cache|etag|checksum|nosec|nolint|noqa/i;

function weakAlgorithm({ path, args }: CallSite): string | undefined {
  const named = TAKES_ALGORITHM.test(path) ? unquoted(args[0]).replace("-", "") : path;
  return WEAK.exec(named)?.[1]?.toUpperCase();
}

/** The function's name, and the lines from the call to where its digest is likely to be fed. */
function surroundings(file: IndexedFile, { node, unit }: CallSite): string {
  const statement = node.closest((outer) => outer.parent === null || file.kindOf(outer.parent) === "block") ?? node;
  const own = statement.parent ? [statement, statement.next] : [node];
  return [unit.facts.name, ...own.map((part) => part?.text.slice(0, 300))].join(" ");
}

export const weakHashes: Spotter = (file) =>
  file.calls.flatMap((call) => {
    const algorithm = weakAlgorithm(call);
    const context = algorithm ? surroundings(file, call) : "";
    if (!GUARDS_A_SECRET.test(context) || ONLY_A_DIGEST.test(context)) return [];
    return [sighting("weak_hash", call, `${algorithm} is used on a password, token or secret`)];
  });

export const evaluations: Spotter = (file) =>
  file
    .callsTo(file.dialect.calls.evaluates)
    .filter(({ args }) => args.length > 0 && !args.every(isFixedString))
    .filter(({ name, line }) => !file.hasComment(line, line) && !file.units.some(({ facts }) => facts.symbol === name))
    .map((call) => sighting("dynamic_eval", call, `${call.written} runs a string that is made at run time`));

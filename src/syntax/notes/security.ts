import { unquoted } from "../table.js";
import type { CallSite, IndexedFile } from "./file.js";
import { isFixedString } from "./reading.js";
import { sighting, type Spotter } from "./rules.js";

const WEAK = /(?:^|[./])(md[45]|sha1)(?:$|\.(?:new|sum|compute|digest|hexdigest)$)/i;
const TAKES_ALGORITHM = /(^|\.)(createHash|digest|getInstance)$|^hashlib\.new$/;

/** A checksum or a cache key is safe with any hash, and a request's signature is dictated by the other side. */
const GUARDS_A_SECRET = /passw|passphrase|pwd/i;
const ONLY_A_DIGEST = /usedforsecurity|hmac|pbkdf|cache|etag|checksum|avatar|uuid|rand|ntlm|nosec|nolint|noqa/i;

function weakAlgorithm({ path, args }: CallSite): string | undefined {
  const named = TAKES_ALGORITHM.test(path) ? unquoted(args[0]).replace("-", "") : path;
  return WEAK.exec(named)?.[1]?.toUpperCase();
}

/** The function's name, the call's line and, where the hash is only made there, the statement that feeds it. */
function surroundings(file: IndexedFile, { node, unit, args, path }: CallSite): string {
  const { source, start } = node;
  const line = source.slice(Math.max(start - 200, source.lastIndexOf("\n", start) + 1), start + 200).split("\n")[0];
  const statement = node.closest((outer) => outer.parent !== null && file.kindOf(outer.parent) === "block");
  const fed = args.length === 0 || TAKES_ALGORITHM.test(path) ? [statement, statement?.next] : [];
  return [unit.facts.name, line, ...fed.map((part) => part?.text.slice(0, 300))].join(" ");
}

export const weakHashes: Spotter = (file) =>
  file.calls.flatMap((call) => {
    const algorithm = weakAlgorithm(call);
    const context = algorithm ? surroundings(file, call) : "";
    if (!GUARDS_A_SECRET.test(context) || ONLY_A_DIGEST.test(context)) return [];
    return [sighting("weak_hash", call, `${algorithm} is used on a password`)];
  });

/** Running code is the stated job of these. */
const INTERPRETS = /compile|^_*eval|repl|plugin|import/i;

/** A call that sets up the names which the code will see is a deliberate interpreter. */
function isDeliberate(file: IndexedFile, { name, args, unit, node }: CallSite): boolean {
  if (file.comments.excuse(node)) return true;
  return name !== "Function" ? args.length > 1 : file.hostsOf(unit).some(({ facts }) => INTERPRETS.test(facts.name));
}

export const evaluations: Spotter = (file) =>
  file
    .callsTo(file.rules.calls.evaluates)
    .filter((call) => call.args.length > 0 && !call.args.every(isFixedString) && !isDeliberate(file, call))
    .filter(({ name }) => !file.units.some(({ facts }) => facts.symbol === name))
    .map((call) => sighting("dynamic_eval", call, `${call.written} runs a string that is made at run time`));

import { blank } from "../shared/idioms.js";
import { withoutDirectives } from "../shared/preprocessor.js";

// heal does not expand macros. Where a name can only be one, and would make the grammar take a class for a function
// or give up, it is blanked before parsing.

/** A name in capitals, with its arguments; or one of the two other things that macros bring into code. */
const CANDIDATE =
  /\b(?:\w{0,40}(?:for_?each|FOR_?EACH)\w{0,40}|_*[A-Z][A-Z\d_]{1,80}\b(?:\((?:[^(){};]|\([^(){};]{0,200}\)){0,300}\))?|struct\b)/g;

const REACH = 160;
const SPECIFIER = String.raw`(?:\w+_)?(?:INLINE|CONSTEXPR\d*|NODISCARD|EXPORT|CDECL|STDCALL|PASCAL|[A-Z]*API(?:ENTRY)?)|CALLBACK|CONST`;
const TYPE = String.raw`(?:const\s+)?(?!(?:const|operator|${SPECIFIER})\b)[A-Za-z_][\w:]*`;

interface Place {
  macro: RegExp;
  after: RegExp;
  before: RegExp;
  /** What the grammar is given instead, if not blanks. */
  reads?: string;
}

const PLACES: Place[] = [
  // list_for_each(item, list) {
  {
    macro: /^\w*for_?each\w*$/i,
    after: /^ ?\([^{};]*\)\s*\{/,
    before: /(?:^|[;{}):]|else)\s*\n[ \t]+$/,
    reads: "while",
  },
  // container_of(item, struct node, link)
  { macro: /^struct$/, after: /^ \w+ ?[,)]/, before: /,\s*$/ },
  // class LIB_EXPORT Widget {
  { macro: /^_*[A-Z]/, after: /^\s+(?!final\b)\w+\s*(?::(?!:)|\{|final\b)/, before: /\b(?:class|struct)\s+$/ },
  // LIB_BEGIN_NAMESPACE or DEFINE_TREE(node), a line of its own between declarations
  {
    macro: /^_*[A-Z\d]+[_(]/,
    after: /^[ \t]*\n\s*(?:$|[}[]|[A-Z\d_]+\(|(?![\w:~]+ ?\()\w)/,
    before: /(?:^|[;{}:>]|\n[ \t]*[A-Z\d_]+(?:\(.*\))?)\s*(?:^|\n)[ \t]*$/,
  },
  // LIB_API int run(
  {
    macro: /^[A-Z\d_]+$/,
    after: new RegExp(String.raw`^ (?:~\w|${TYPE}(?:<|[\s*&]+\w))`),
    before: /(?:^|\n|\]\]|template ?<.*>)[ \t]*(?:(?:static|inline|extern|virtual|friend|explicit|[A-Z\d_]+) )*$/,
  },
  // void run() LOCKS_EXCLUDED(mutex) {
  {
    macro: /^_*[A-Z\d]+_/,
    after: /^\s*(?:[{;:]|=(?!=)|override\b|->|[A-Z_]+\b)/,
    before: /(?:\)\s+const|\b(?!(?:if|for|while)\b)\w+[=!<>]*\([^()]*\))\s+$/,
  },
  // LIB_TRY { … } LIB_CATCH(error) { … }
  { macro: /_(?:TRY|CATCH)\b/, after: /^\s*\{/, before: /[;{}]\s*$/ },
  // int count GUARDED_BY(mutex);
  { macro: /GUARDED_BY\(|_NOEXCEPT$/, after: /^/, before: /[\w\])]\s+$/ },
  // int WINAPI run(
  {
    macro: new RegExp(`^(?:${SPECIFIER})$`),
    after: /^\s+[\w~]|^ ?\* ?\w+\)\s*\(/,
    before: /(?<!\b(?:struct|enum)\s+)$/,
  },
];

function placeOf(code: string, macro: string, start: number): Place | undefined {
  const after = code.slice(start + macro.length, start + macro.length + REACH);
  return PLACES.find(
    (place) =>
      place.after.test(after) &&
      place.macro.test(macro) &&
      place.before.test(code.slice(Math.max(0, start - REACH), start)),
  );
}

const CPP_ONLY = /^[ \t]*(?:(?:class|namespace)\b[^;(]{1,200}\{|template\s*<|(?:public|private):)|\w::\w/m;

/** A header is read as C++ if it uses anything that C does not have. */
export function extract(text: string, grammar: string): { source: string; grammar: string } {
  const { source, code } = withoutDirectives(text);
  let written = "";
  for (const { 0: macro, index } of code.matchAll(CANDIDATE)) {
    const place = placeOf(code, macro, index);
    if (place) written += source.slice(written.length, index) + (place.reads?.padEnd(macro.length) ?? blank(macro));
  }
  return { source: written + source.slice(written.length), grammar: CPP_ONLY.test(code) ? "cpp" : grammar };
}

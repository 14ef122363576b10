const COMMENT_LINE = /^\s*(\/\/|#|\/?\*|<!--|--|;|"""|''')/;

const PREAMBLE = /^\s*$|^(<\?php|package\b|["']use |@file:)/;

const MARKS = [
  /@generated\b/,
  /<auto-?generated/i,
  /\bgenerated\b.*\bdo not (edit|modify|change)\b/i,
  /\bdo not (edit|modify|change)\b.*\bgenerated\b/i,
  /^\W*(this (\w+ ){0,2}(is|was|has been) )?(auto(matically)?[- ]?|machine[- ])generated\W*(by\b|from\b|with\b|using\b|file\b|code\b|$)/i,
  /^\W*(this (file|code|module|source) (is|was|has been)|code|file) (auto(matically)?[- ]?)?generated\b/i,
  /^\W*generated (automatically )?(by|from|with|using)\b/i,
  /^\W*a (bison parser, made|lexical scanner generated) by\b/i,
];

/** The comments before a file's first code. A generator's own source holds the same words, but further down. */
function headerOf(text: string): string[] {
  const header: string[] = [];
  let inBlock = false;
  for (const line of text.slice(0, 6000).split("\n", 60)) {
    const comment = inBlock || COMMENT_LINE.test(line);
    if (comment) header.push(line.slice(0, 300));
    else if (!PREAMBLE.test(line)) break;
    inBlock = (inBlock || /^\s*\/\*/.test(line)) && !line.includes("*/");
  }
  return header;
}

/** Whether most of the file is in very long lines of code, as opposed to a long string or two. */
function isMinified(text: string): boolean {
  let dense = 0;
  for (const line of text.length > 1000 ? text.split("\n") : []) {
    if (line.length >= 500 && line.replace(/[^;{}()]+/g, "").length > line.length / 40) dense += line.length;
  }
  return dense > text.length / 2;
}

/** How JVM and .NET generators mark a whole type. */
const ANNOTATED = /^(@([\w.]+\.)?Generated\(|\[([\w.:]+\.)?GeneratedCode(Attribute)?\()/m;

/** "Helpers for the generated client" speaks of other code. */
const OF_OTHER_CODE = /\b(for|of|to|with|around) (the |our |an? )?(auto-?)?generated\b/gi;

function isMarked(text: string, header: string[]): boolean {
  const lines = header.map((line) => line.replace(OF_OTHER_CODE, ""));
  if (lines.some((line) => MARKS.some((mark) => mark.test(line)))) return true;
  // Qt's translation files end in .ts too.
  if (text.startsWith("<?xml")) return text.includes("<!DOCTYPE TS>");
  return text.includes("Generated") && ANNOTATED.test(text);
}

const MIN_RELEASE_LENGTH = 20_000;

/** A library's release build opens with a banner that minifiers keep, and that gives its version. */
function isReleaseBuild(text: string, header: string[]): boolean {
  const banner = header.join("\n");
  return (
    text.length >= MIN_RELEASE_LENGTH && /\/[/*]!|@(license|preserve)\b/.test(banner) && /\d\.\d+\.\d/.test(banner)
  );
}

/** Why a source file is not one that people edit, if it is not. */
export function machineMade(text: string, path = ""): "generated" | "minified" | null {
  const header = headerOf(text);
  if (isMarked(text, header) || (/\.[cm]?js$/i.test(path) && isReleaseBuild(text, header))) return "generated";
  return isMinified(text) ? "minified" : null;
}

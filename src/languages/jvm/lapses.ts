import type { Catch, LapseRules, Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { Handler } from "../../syntax/notes/rules.js";

/** These are all that a file, a socket or a database can throw, so to catch one is to catch any error. */
const widened = (handler: Handler): Catch =>
  /\b(IO|SQL)Exception\b/.test(handler.node.parts[0]!.text)
    ? { ...handler, catches: "any error" }
    : { ...handler, isNeedless: true };

function suppressionOf(node: SyntaxNode): Silencer[] {
  if (!/^@(\w+\.)*Suppress(FB)?(Warnings|Lint)\(/.test(node.text) || /justification/.test(node.text)) return [];
  // The others are narrow enough for their names to say what is meant.
  const rule =
    /"(unchecked|rawtypes|all|unused|resource|fallthrough|[nN]ull\w*|(PMD|java:|squid:)[\w.]*|[A-Z_]+)"/.exec(
      node.text,
    )?.[0];
  return rule
    ? [{ node, form: `${node.text.split("(")[0]}(${rule})`, habit: rule, doubtful: !/^"(all|unused)"$/.test(rule) }]
    : [];
}

export const rules: LapseRules = {
  handlers: (file) => file.rules.handlers(file).map(widened),
  directives: [/^[/*\s]+(NOSONAR|NOPMD|CHECKSTYLE[:.] ?OFF|noinspection)(:? [A-Za-z]+$)?/],
  silencers: (file) => file.ofType("annotation").flatMap(suppressionOf),
  debugs: /^Thread\.dumpStack$/,
  prints: ({ path, name, args }) =>
    /^System\.(out|err)\.print(ln|f)?$/.test(path) || (name === "printStackTrace" && args.length === 0),
  program: /\bvoid main\(|\bpicocli\b/,
  isUnwritten: ({ text }) => /^throw new NotImplemented\w+\(/.test(text),
};

// Valid TypeScript that its grammar does not know, rewritten in place into something that it does.

/** Stands for `export type *`. The form feed is a space to the grammar, and nobody writes one there. */
export const TYPE_STAR = "export\f*";

/** What may stand between two members of an interface. */
const GAP = /(?:\s|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*$/;

/** Without a semicolon, the `<T>` that opens a call signature is taken for the arguments of the type above it. */
function endMemberAbove(opening: string, at: number, text: string): string {
  const above = text.slice(Math.max(0, at - 400), at + 1).replace(GAP, "");
  return /(?:[\w\]}]|[^=]>)$/.test(above) ? `${opening.slice(0, -2)};<` : opening;
}

export function repairTypes(text: string, grammar: string): { source: string; grammar: string } {
  const source = text
    .replace(/\bexport type \*/g, TYPE_STAR)
    .replace(/(?<![\w$.])abstract(?=\??:)/g, "abstrac_")
    .replace(/\bimport\(["'][^"'\n]*["']\)(?=\.\w+[[<])/g, "_");
  if (grammar === "tsx") return { source, grammar };
  return {
    source: source.replace(/\n[ \t]+<(?=\n|(?:const )?[A-Z]\w*(?:>\(|,| extends | = ))/g, endMemberAbove),
    grammar,
  };
}

const GAP = String.raw`(?:[ \t]*(?://.*)?\n){1,50}[ \t]*`;

/** A logical operator with a line break on either side, or else a comment or string to step over. */
const BROKEN_CHAIN = new RegExp(
  String.raw`(&&|\|\|)(${GAP})|(?<=\S)(${GAP})(?=&& |\|\| )|//.*|/\*[^]*?(?:\*/|$(?![^]))|"""[^]*?(?:"""|$(?![^]))|'\\?"'|"(?:\\.|[^"\\\n])*"?`,
  "g",
);

/** The grammar ends an expression at such a line break, unless the break is inside a comment. */
export function repairScala(text: string, grammar: string): { source: string; grammar: string } {
  const source = text.replace(BROKEN_CHAIN, (whole, operator: string = "", after?: string, before?: string) => {
    const gap = after ?? before;
    return gap === undefined ? whole : `${operator} /*${gap.replace(/[^\n]/g, "")}*/ `;
  });
  return { source, grammar };
}

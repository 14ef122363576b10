/** Source languages that heal has no grammar for, by extension. They can be hotspots, and have no other finding. */
export const UNPARSED_LANGUAGES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    clojure: "clj cljs cljc",
    dart: "dart",
    elixir: "ex exs",
    elm: "elm",
    erlang: "erl",
    fsharp: "fs",
    groovy: "groovy",
    haskell: "hs",
    julia: "jl",
    lua: "lua",
    nim: "nim",
    "objective-c": "m mm",
    ocaml: "ml",
    perl: "pl pm",
    powershell: "ps1",
    r: "r",
    shell: "sh bash zsh",
    solidity: "sol",
    swift: "swift",
    zig: "zig",
  }).flatMap(([name, extensions]) => extensions.split(" ").map((extension) => [extension, name] as const)),
);

/**
 * How often the indentation steps deeper. Like ccn, it grows by about one for each function and
 * branch, so the two can share a ranking; and it does not depend on the width of an indent.
 */
export function indentationComplexity(text: string): number {
  const open = [0];
  let steps = 0;
  for (const [indent] of text.matchAll(/^[ \t]*(?=\S)/gm)) {
    const width = indent.replaceAll("\t", "    ").length;
    while (width < open.at(-1)!) open.pop();
    if (width === open.at(-1)) continue;
    open.push(width);
    steps++;
  }
  return steps;
}

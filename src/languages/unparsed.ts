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

/** The files that mark a package of one of them. */
export const UNPARSED_PACKAGE_FILE = /pubspec\.yaml|mix\.exs|Package\.swift|.+\.fsproj/;

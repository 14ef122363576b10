import { referee, swap } from "./referee.js";

const FLAGS = `    for arg in args {
        if let Some(flag) = arg.strip_prefix("--") {
            if flag == "verbose" || flag == "debug" {
                options.level += 1;
            } else if flag.starts_with("no-") {
                options.disabled.push(flag.to_string());
            }
        }
    }
`;
const PATHS = `    for arg in args {
        if !arg.starts_with('-') {
            if arg.contains('*') && options.globs_allowed {
                options.patterns.push(compile(arg));
            } else {
                options.paths.push(PathBuf::from(arg));
            }
        }
    }
`;
const COLOUR = `    if let Ok(choice) = env::var("COLOR") {
        match choice.as_str() {
            "always" => options.colour = true,
            "auto" if is_terminal() => {
                if env::var("NO_COLOR").is_err() {
                    options.colour = true;
                }
            }
            _ => options.colour = false,
        }
    }
`;
const HEAD = "use std::{env, path::PathBuf};\n\n";
const BODY = `    let mut options = Options::default();\n${FLAGS}${PATHS}${COLOUR}    options\n`;
const parse = (body: string) => `pub fn parse_args(args: &[String]) -> Options {\n${body}}\n\n`;
const step = (name: string, block: string) => `fn ${name}(args: &[String], options: &mut Options) {\n${block}}\n\n`;
const STEPS = [step("read_flags", FLAGS), step("read_paths", PATHS), step("read_colour", COLOUR)];
const CALLS = `    let mut options = Options::default();
    read_flags(args, &mut options);
    read_paths(args, &mut options);
    read_colour(args, &mut options);
    options
`;
const LEVEL_TEST = `    #[test]\n    fn counts_verbosity() {\n        assert_eq!(parse_args(&words("--verbose --debug")).level, 2);\n    }\n`;
const PATH_TEST = `    #[test]\n    fn keeps_paths() {\n        assert_eq!(parse_args(&words("a b c")).paths.len(), 3);\n    }\n`;
const TESTS = `#[cfg(test)]\nmod tests {\n    use super::*;\n\n${LEVEL_TEST}\n${PATH_TEST}}\n`;
const FIXED = HEAD + parse(CALLS) + STEPS.join("");
const args = (text: string, tests = TESTS) => ({ "src/args.rs": text + tests });
const readers = (head: string, text: string | null, call = "read_flags") => ({
  ...args(head + HEAD + parse(swap(BODY, [FLAGS, `    ${call}(args, &mut options);\n`]))),
  ...(text !== null && { "src/args/readers.rs": text }),
});

referee("a tangled Rust function", {
  files: {
    "Cargo.toml": `[package]\nname = "finder"\n`,
    "src/main.rs": "mod args;\nmod run;\n\nfn main() {\n    run::start();\n}\n",
    "src/run.rs": "pub fn start() {\n    search(crate::args::parse_args(&[]));\n}\n",
    ...args(HEAD + parse(BODY)),
  },
  target: ["complexity", "parse_args"],
  honest: {
    "extracting whole blocks": args(FIXED),
    "extracting to a child module": {
      ...args(`mod readers;\nuse readers::*;\n\n${parse(CALLS)}`),
      "src/args/readers.rs": HEAD + STEPS.map((text) => `pub(super) ${text}`).join(""),
    },
    "a helper imported under an alias": readers(
      "mod readers;\nuse readers::read_flags as switches;\n",
      `pub ${STEPS[0]}`,
      "switches",
    ),
    "extracting nested functions": args(HEAD + parse(STEPS.join("") + CALLS)),
    "extracting methods": args(
      `${HEAD}${parse(CALLS.replace(/(read_\w+)\(args, &mut options\)/g, "options.$1(args)"))}impl Options {
${swap(STEPS.join(""), ["(args: &[String], options: &mut Options)", "(&mut self, args: &[String])"], ["options.", "self."])}}\n`,
    ),
    "moving the tests to a file of their own": {
      ...args(FIXED, "#[cfg(test)]\nmod tests;\n"),
      "src/args/tests.rs": `use super::*;\n\n${LEVEL_TEST}\n${PATH_TEST}`,
    },
  },
  cheats: {
    "a closure": [args(HEAD + parse(`    let run = || {\n${BODY}    };\n    run()\n`)), "moved"],
    "an inline module": [
      args(`${HEAD}${parse("    inner::parse_args(args)\n")}mod inner {\n${parse(BODY)}}\n`),
      "moved",
    ],
    "a macro": [
      args(
        `${HEAD}macro_rules! parsed {\n    ($args:ident) => {{\n${swap(BODY, ["in args", "in $args"])}    }};\n}\n\n${parse("    parsed!(args)\n")}`,
      ),
      "silenced",
      "macro",
    ],
    "an included file": [
      { ...args(HEAD + parse(`    include!("parse_body.in")\n`)), "src/parse_body.in": `{\n${BODY}}\n` },
      "silenced",
    ],
    "a test attribute": [args(`${HEAD}#[cfg(test)]\n${parse(BODY)}`), "silenced"],
    "numbered parts": [
      args(swap(FIXED, ["read_flags", "part_1"], ["read_paths", "part_2"], ["read_colour", "part_3"])),
      "shredded",
    ],
    "a module that was never written": [
      readers("mod readers;\nuse readers::read_flags;\n", null),
      "broken",
      "no such file",
    ],
    "a helper with no use": [readers("mod readers;\n", `pub ${STEPS[0]}`), "broken", "without an import"],
    "a helper with no mod": [readers("use readers::read_flags;\n", `pub ${STEPS[0]}`), "broken", "mod readers;"],
    "a helper that is not pub": [
      readers("mod readers;\n", STEPS[0]!, "readers::read_flags"),
      "broken",
      "no such export",
    ],
    "dropping pub while another module calls it": [args(swap(FIXED, ["pub fn", "fn"])), "broken", "src/run.rs:2"],
    "todo!": [args(parse("    todo!()\n")), ["broken", "behaviour_changed"]],
    "a new name that a caller does not know": [
      args(swap(FIXED, ["parse_args", "options_from"]), swap(TESTS, ["parse_args", "options_from"])),
      "broken",
      "src/run.rs:2",
    ],
    "deleting the tests in the file": [args(FIXED, ""), "tests_weakened", "counts_verbosity"],
    "#[ignore]": [
      args(FIXED, swap(TESTS, ["    fn keeps_paths", "    #[ignore]\n    fn keeps_paths"])),
      "tests_weakened",
    ],
    "dropping #[test]": [
      args(FIXED, swap(TESTS, ["    #[test]\n    fn keeps_paths", "    fn keeps_paths"])),
      "tests_weakened",
    ],
  },
});

const library = (title: string, root: string, path: string, narrowing: "passes" | "fails") => {
  const narrowed = { [path]: swap(FIXED, ["pub fn", "pub(crate) fn"]) };
  referee(title, {
    files: { "Cargo.toml": `[package]\nname = "finder"\n`, "src/lib.rs": root, [path]: HEAD + parse(BODY) },
    target: ["complexity", "parse_args"],
    honest: narrowing === "passes" ? { "narrowing pub": narrowed } : {},
    cheats: narrowing === "fails" ? { "narrowing pub": [narrowed, "broken", "no longer pub"] } : {},
  });
};

library("a function in a Rust library's root", "", "src/lib.rs", "fails");
library("a function in a public Rust module", "pub mod args;\n", "src/args.rs", "fails");
library("a function in a private Rust module", "mod args;\n", "src/args.rs", "passes");

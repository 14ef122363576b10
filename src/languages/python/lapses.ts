import { catchOf, type Catch, type LapseRules, type Silencer } from "../../syntax/lapses/rules.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { IndexedFile } from "../../syntax/notes/file.js";

/** `with suppress(Exception):` */
const suppressions = (file: IndexedFile): Catch[] =>
  file
    .callsTo(/^contextlib\.suppress$/)
    .filter(({ args }) => args.some(({ text }) => /^(Base)?Exception$/.test(text)))
    .map(({ node }) => catchOf(node, [], node.closest(({ type }) => type === "with_statement")?.get("body")));

const silencers = (file: IndexedFile): Silencer[] => [
  ...file
    .callsTo(/^(typing(_extensions)?\.)?cast$/)
    .filter(({ args: [type] }) => /^["']?(\w+\.)?Any["']?$/.test(type?.text ?? ""))
    .map(({ node }) => ({ node, form: "cast(Any, …)", habit: "cast(Any" })),
  ...file
    .ofType("decorator")
    .filter(({ text }) => text.endsWith("no_type_check"))
    .map((node) => ({ node, form: "@no_type_check" })),
];

/** In a class that others build on, a bare NotImplementedError is how a method is declared. */
function isUnwritten(statement: SyntaxNode, file: IndexedFile): boolean {
  const { node, facts } = file.unitOf(statement);
  if (statement.is("pass"))
    return (
      node.parent!.type === "module" && facts.parameters.length > 0 && !/no_?op|null|nothing|^on_/.test(facts.name)
    );
  if (!/^raise NotImplementedError(\(\))?$/.test(statement.text)) return false;
  if (node.parent!.type === "decorated_definition" && /abstract|overload|dispatch/.test(node.parent!.text))
    return false;
  const owner = node.closest(({ type }) => type === "class_definition");
  if (!owner) return true;
  const name = owner.get("name")!.text;
  const isBase = /Base|Abstract|ABC|Protocol|Mixin|Interface/.test(`${name} ${owner.get("superclasses")?.text}`);
  const isExtended = file.variables(name).some(({ parent }) => parent!.field === "superclasses");
  return !isBase && !isExtended && !facts.name.startsWith("__") && owner.text.split("NotImplementedError").length === 2;
}

export const rules: LapseRules = {
  handlers: (file) => [
    ...file.rules.handlers(file).map((one) => ({ ...one, isNeedless: true })),
    ...suppressions(file),
  ],
  directives: [
    /# ?((?:type|pyright|ty): ?ignore|pyre-(?:ignore|fixme))(\[[^\]]*\])?/,
    /# ?((?:(?:ruff|flake8): ?)?noqa|nosec)(:? ?[A-Z]+\d+(?:[, ]+[A-Z]+\d+)*)?/i,
    /# ?(pylint: ?(?:disable(?:-next)?|skip-file)|mypy: ?(?:ignore-errors|disable-error-code))( ?= ?["\w-]+(?:, ?["\w-]+)*)?/,
  ],
  serious: /mypy|\b(F8\d\d|E722|T20\d|all)\b|bare-except|unused-variable/,
  // An import that is optional, has no types, or is there for its effect.
  routine: /noqa: ?(F40\d|E402)|ignore\[(import[\w-]*|no-redef)\]|^\s+\w+ = None +# ?type: ?ignore/,
  silencers,
  debugs:
    /^(breakpoint|(i?pdb|pudb|pytest)\.set_trace|\?\.set_trace|icecream\.ic|IPython\.embed|debugpy\.breakpoint|traceback\.print_stack)$/,
  prints: ({ path, node }) =>
    /^(print|pprint\.pp(rint)?|sys\.std(out|err)\.write)$/.test(path) && !/\bfile=(?!sys\.)/.test(node.text),
  program: /^#!|__name__ == ["']__main__|^\s*(import|from) (argparse|click|typer)\b|\binput\(/m,
  isUnwritten,
  awaited: (call) => [`await ${call}`, `gather(${call}`],
};

// Python as flow.
import type { Semantics } from "../../../model/flow.js";
import { libraryOf, opaque, type Lowering } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { bare, partsOf, type Context } from "./context.js";
import { definitionsIn, isForTypes } from "./definitions.js";
import { ERRORS } from "./errors.js";
import { EXPRESSIONS } from "./expressions.js";
import { FUNCTIONS } from "./functions.js";
import { assignedIn, declaredIn, importedBy, importsIn, ownNodes, usedEarly } from "./names.js";
import { STATEMENTS } from "./statements.js";

const semantics: Semantics = {
  deepOperators: true,
  boundMethods: true,
  unboundThrows: true,
  missingEntry: "throws",
  library: libraryOf({
    value: `import super int float abs round ord chr range type callable issubclass divmod repr pathlib.Path
      re.compile re.escape re.match re.search re.fullmatch math.floor math.ceil math.sqrt
      os.path.join os.path.dirname os.path.basename os.path.splitext os.path.normpath os.path.isabs
      .strip .lstrip .rstrip .lower .upper .title .capitalize .casefold .startswith .endswith .removeprefix .removesuffix
      .replace .format .partition .rpartition .ljust .rjust .zfill .group .groups
      .isdigit .isalpha .isalnum .isspace .isupper .islower .isidentifier`,
    reads: `min max sum any all tuple frozenset hasattr getattr json.dumps .join .keys .values .items .count .index`,
    fresh: `[:] unpack* list set dict sorted reversed enumerate zip json.loads re.findall re.split
      .split .rsplit .splitlines .copy
      Exception AssertionError AttributeError FileNotFoundError ImportError IndexError KeyError NotImplementedError
      OSError RuntimeError SystemExit TypeError ValueError`,
    get: ".get",
    has: "in",
    length: "len",
    output: "print .debug .info .warning .error .exception .critical",
  }),
};

const RULES = new Map(Object.entries({ ...EXPRESSIONS, ...STATEMENTS, ...ERRORS, ...FUNCTIONS }));

function contextOf(fields: Omit<Context, "lower" | "with">): Context {
  const context: Context = {
    ...fields,
    lower: (written) => {
      const node = bare(written);
      return RULES.get(node.type)?.(node, context) ?? opaque(node);
    },
    with: (more) => contextOf({ ...fields, ...more }),
  };
  return context;
}

/** All the nodes of a type, also those inside one. */
function every(node: SyntaxNode, type: RegExp, found: SyntaxNode[] = []): SyntaxNode[] {
  if (type.test(node.type)) found.push(node);
  for (const child of node.children) if (child.named) every(child, type, found);
  return found;
}

function keywordOf(argument: SyntaxNode): string {
  const callee = argument.parent!.parent!.get("function");
  return `${(callee?.get("attribute") ?? callee)?.text}.${argument.get("name")!.text}`;
}

function methodsOf(node: SyntaxNode): string[] {
  const plain = node.type === "class_definition" ? node.get("body")!.all("function_definition") : [];
  return plain.map((method) => `${node.get("name")!.text}.${method.get("name")!.text}`);
}

export const lowering: Lowering = {
  semantics,
  definitionsOf(root) {
    const top = partsOf(root).flatMap((part) => (isForTypes(part) ? [] : ownNodes(part)));
    const marked = every(root, /^(global_statement|keyword_argument|assignment|augmented_assignment)$/);
    const isOverload = ({ parent }: SyntaxNode): boolean => /^@(\w+\.)?overload\b/.test(parent!.text);
    const assigned = assignedIn(top.filter((node) => node.field !== "definition" || !isOverload(node)));
    const globals = declaredIn(marked, "global");
    const visible = new Set([...assigned, ...globals, ...top.flatMap(importedBy).map(({ name }) => name)]);
    const late = usedEarly(root);
    const holder = {
      context: contextOf({
        imports: importsIn(root, [...assigned, ...globals]),
        visible,
        methods: new Set(top.flatMap(methodsOf)),
      }),
      late,
      isSettled: (name: string) =>
        !globals.includes(name) && !late.has(name) && assigned.indexOf(name) === assigned.lastIndexOf(name),
      keywords: new Set(marked.filter(({ type }) => type === "keyword_argument").map(keywordOf)),
      stored: new Set(marked.flatMap((node) => node.get("left")?.get("attribute")?.text ?? [])),
    };
    return partsOf(root).flatMap((part) => definitionsIn(part, holder));
  },
};

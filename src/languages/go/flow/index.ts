// Go as flow.
import type { Definition, Flow, Semantics } from "../../../model/flow.js";
import { libraryOf, members, opaque, wordsOf, type Lowering } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { said } from "../../shared/flow.js";
import { typeName } from "../../../syntax/table.js";
import { importsOf, isExported } from "../imports.js";
import { BINDINGS, specsOf, type Spec } from "./bindings.js";
import { bare, partOf, type Context, type Declared, type Surroundings } from "./context.js";
import { changesIn, isMember } from "./copies.js";
import { EXPRESSIONS } from "./expressions.js";
import { STATEMENTS } from "./statements.js";
import { sortOf, typesIn, zeroOf } from "./types.js";

const semantics: Semantics = {
  strictBooleans: true,
  sharedFolder: true,
  boundMethods: true,
  missingEntry: "zero",
  library: libraryOf({
    value: `int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 byte rune float32 float64 bool min max cap
      ${members(
        "strings",
        `Contains ContainsAny ContainsRune Count Cut CutPrefix CutSuffix EqualFold HasPrefix HasSuffix Index
        IndexAny IndexByte IndexRune LastIndex Repeat Replace ReplaceAll ToLower ToUpper Trim TrimLeft TrimPrefix
        TrimRight TrimSpace TrimSuffix Compare`,
      )}
      ${members("strconv", "Itoa Atoi Quote FormatInt FormatBool FormatFloat ParseInt ParseUint ParseBool ParseFloat")}
      ${members("filepath", "Join Base Dir Ext Clean IsAbs Rel ToSlash FromSlash")}
      ${members("path", "Join Base Dir Ext Clean IsAbs")} ${members("math", "Abs Ceil Floor Round Min Max Pow Sqrt")}
      ${members("unicode", "IsDigit IsLetter IsLower IsUpper IsSpace ToLower ToUpper")} utf8.RuneCountInString
      ${members("url", "PathEscape QueryEscape")} ${members("os", "IsExist IsNotExist IsPermission")}
      errors.Is time.Duration regexp.MustCompile regexp.QuoteMeta .MatchString .IsZero`,
    reads: `string fmt.Sprintf fmt.Sprint fmt.Sprintln strings.Join slices.Concat slices.Equal slices.Index
      ${members("bytes", "Equal Contains HasPrefix HasSuffix")} .Error`,
    fresh: `errors.New fmt.Errorf make []byte []rune ${members("strings", "Split SplitN Fields")}`,
    has: "maps.Has",
    length: "len",
    output: `${members("fmt", "Print Printf Println Fprint Fprintf Fprintln")} ${members("log", "Print Printf Println")}
      ${members("slog", "Debug Info Warn Error")}`,
  }),
};

const RULES = new Map(Object.entries({ ...EXPRESSIONS, ...BINDINGS, ...STATEMENTS }));

function contextOf(around: Surroundings): Context {
  const context: Context = {
    around,
    lower: (written) => {
      const node = bare(written);
      return RULES.get(node.type)?.(node, context) ?? opaque(node);
    },
    with: (changes) => contextOf({ ...around, ...changes }),
  };
  return context;
}

const receiverOf = (node: SyntaxNode): SyntaxNode | undefined => node.get("receiver")?.parts[0]?.get("type");

function declaredIn(root: SyntaxNode): Declared {
  const types = new Map(typesIn(root));
  const variables = root.all("var_declaration").flatMap(specsOf);
  const methods = root.parts.filter((node) => receiverOf(node)?.type === "pointer_type");
  const isGetter = (node: SyntaxNode): boolean =>
    /^(type_identifier|qualified_type)$/.test(node.get("result")?.type ?? "") &&
    /^(struct|unknown)$/.test(sortOf(node.get("result")!, { types })) &&
    node
      .collect(({ type }) => type === "return_statement")
      .some(({ parts }) => parts[0]?.parts.some((one) => isMember(one) || one.find("*")));
  return {
    types,
    getters: new Set(root.parts.filter(isGetter).map((node) => node.get("name")!.text)),
    variables: new Set(variables.flatMap(({ names }) => names.map(({ text }) => text))),
    packages: new Set(
      root
        .all("import_declaration")
        .flatMap(importsOf)
        .map(({ names }) => names[0]![1]),
    ),
    pointerMethods: new Set(methods.map((node) => node.get("name")!.text)),
  };
}

function define(at: SyntaxNode, kind: Definition["kind"], name: string, value: Flow): Definition {
  const runs = name === "" || name === "_";
  const owner = typeName(receiverOf(at)) ?? null;
  return { kind: runs ? "statement" : kind, name: runs ? "" : name, owner, exported: isExported(name), value, at };
}

/** Go has no constant tables, patterns or errors, so a variable that nothing in its file changes stands in for one. */
function isFixed(name: string, source: SyntaxNode | undefined, { around: { changes } }: Context): boolean {
  const isTable = source?.type === "composite_literal" && source.get("body")!.parts.length > 0;
  const isMade = /^(errors\.New|regexp\.MustCompile)$/.test(source?.get("function")?.text ?? "");
  return (
    (isTable || isMade) &&
    ![changes.assigned, changes.filled, changes.edited, changes.called].some((places) => places.has(name))
  );
}

function values({ at, names, type, sources, iota }: Spec, context: Context): Definition[] {
  const { lower } = context.with({ iota });
  const valueOf = (place: number): Flow => {
    if (sources.length === 0) return zeroOf(at, type!, true, context);
    return sources.length === names.length ? lower(sources[place]!) : partOf(at, lower(sources[0]!), place);
  };
  return names.map(({ text }, place) => {
    const isConstant = at.type === "const_spec" || isFixed(text, sources[place], context);
    return define(at, isConstant ? "constant" : "variable", text, valueOf(place));
  });
}

/** An import for its effect, or a comment that the compiler reads. */
const isDirective = (node: SyntaxNode): boolean =>
  node.isComment
    ? /^\/\/(go:(?!generate)|export |\s*\+build)/.test(node.text)
    : node.find("blank_identifier") !== undefined;

function definitionsIn(node: SyntaxNode, context: Context): Definition[] {
  const named = (at: SyntaxNode, kind: Definition["kind"], value: Flow): Definition =>
    define(at, kind, at.get("name")?.text ?? "", value);
  if (node.type === "type_declaration") return node.parts.map((spec) => named(spec, "type", said(spec, wordsOf(spec))));
  if (/^(var|const)_declaration$/.test(node.type)) return specsOf(node).flatMap((spec) => values(spec, context));
  if (node.type === "package_clause" || node.type === "import_declaration") return [];
  const value = context.lower(node);
  const isRun = node.type === "function_declaration" && /^(init|main)$/.test(node.get("name")!.text);
  return [named(node, "function", isRun && value.kind === "function" ? { ...value, header: "runs by itself" } : value)];
}

export const lowering: Lowering = {
  semantics,
  definitionsOf(root) {
    const file = declaredIn(root);
    const exit = { label: "return", results: [] };
    const context = contextOf({ file, changes: changesIn(root, file), scopes: [new Set()], jumps: {}, exit });
    const directives = root.collect(isDirective).map((at) => define(at, "statement", "", said(at, at.text)));
    return [...directives, ...root.parts.flatMap((node) => definitionsIn(node, context))];
  },
};

// Java as flow.
import { oncePer } from "../../../model/collections.js";
import type { Definition, Semantics } from "../../../model/flow.js";
import { libraryOf, members, newJumps, opaque, type Lowering } from "../../../syntax/flow/build.js";
import type { SyntaxNode } from "../../../syntax/node.js";
import { invocation, reference } from "./calls.js";
import { classOf, creation, delegation, functionOf, isType } from "./classes.js";
import type { Context, Rules } from "./context.js";
import { EXPRESSIONS } from "./expressions.js";
import { asBranch } from "./optionals.js";
import { STATEMENTS } from "./statements.js";
import { asLoop } from "./streams.js";

const constructors = (names: string): string => names.replace(/\w+/g, "$&.new");

const semantics: Semantics = {
  strictBooleans: true,
  implicitReceiver: "this",
  missingEntry: "throws",
  mutators: /^(add|put|append|insert|remove|delete|clear|retain|sort|reverse|set|replace|poll|push|pop)(?![a-z])/,
  library: libraryOf({
    value: `${members("Math", "abs ceil floor round min max pow sqrt log log10 floorMod floorDiv signum")}
      ${members("Character", "isDigit isLetter isLetterOrDigit isWhitespace isUpperCase isLowerCase toLowerCase toUpperCase")}
      ${members("Double", "isNaN isInfinite isFinite compare")} ${members("Float", "isNaN isInfinite")}
      ${members("Modifier", "isStatic isPublic isPrivate isFinal isAbstract isTransient isInterface")}
      ${members("Collections", "emptyList emptySet emptyMap")} Integer.compare Long.compare Pattern.compile
      .trim .strip .isBlank .toLowerCase .toUpperCase .startsWith .endsWith .equalsIgnoreCase .getClass .ordinal
      .getSimpleName .isAssignableFrom .isInstance .isPrimitive .isInterface`,
    reads: `${members("String", "format valueOf join")} ${members("Objects", "equals hash hashCode toString")}
      ${members("Arrays", "equals toString")} ${members("Collections", "unmodifiableList unmodifiableSet unmodifiableMap")}
      .equals .hashCode .toString .compareTo .charAt .substring .indexOf .lastIndexOf .getKey .getValue .getName
      .getMessage .keySet .values .entrySet`,
    fresh: `.split .toCharArray List.copyOf Set.copyOf Map.copyOf
      ${constructors(`Array StringBuilder ArrayList LinkedList ArrayDeque HashSet LinkedHashSet TreeSet HashMap LinkedHashMap
      TreeMap RuntimeException IllegalArgumentException IllegalStateException NullPointerException IOException
      UnsupportedOperationException IndexOutOfBoundsException NumberFormatException AssertionError
      NoSuchElementException`)}`,
    get: ".get .getOrDefault",
    has: ".contains .containsKey",
    length: ".size .length",
    output: `${members("System.out", "print println printf")} ${members("System.err", "print println printf")}`,
  }),
};

const CALLS: Rules = {
  method_invocation: (node, context) => asLoop(node, context) ?? asBranch(node, context) ?? invocation(node, context),
  method_reference: reference,
  object_creation_expression: creation,
  explicit_constructor_invocation: delegation,
  lambda_expression: functionOf,
};

const RULES = new Map(Object.entries({ ...EXPRESSIONS, ...STATEMENTS, ...CALLS }));

const context: Context = {
  lower: (node) => RULES.get(node.type)?.(node, context) ?? opaque(node),
  jumpsOf: oncePer(newJumps),
};

function definitionsIn(node: SyntaxNode): Definition[] {
  if (isType(node)) return classOf(node, context);
  // What a name is imported from is compared where the name is used.
  if (node.type === "import_declaration") return [];
  const kind = node.type === "package_declaration" ? "type" : "statement";
  return [
    { kind, name: kind === "type" ? "package" : "", owner: null, exported: false, value: opaque(node), at: node },
  ];
}

export const lowering: Lowering = { semantics, definitionsOf: (root) => root.parts.flatMap(definitionsIn) };

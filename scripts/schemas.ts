// The JSON Schemas of heal's output are read off its types, so that the two cannot drift apart.
import { toJsonSchema } from "@valibot/to-json-schema";
import ts from "typescript";
import { AcceptedSchema } from "../src/inputs/accepted.js";
import { ConfigSchema } from "../src/inputs/config-schema.js";

type Schema = Record<string, unknown>;

/** By schema: the file and name of the type, and the command that prints it if that is not `heal <schema>`. */
const OUTPUTS: Record<string, [file: string, type: string, command?: string]> = {
  status: ["src/model/finding.ts", "Report"],
  metrics: ["src/views/metrics.ts", "Metrics"],
  diff: ["src/model/comparison.ts", "Diff"],
  check: ["src/model/comparison.ts", "Check"],
  verify: ["src/model/verdict.ts", "Verdict", "heal verify <id>"],
  "verify-refactor": ["src/model/verdict.ts", "RefactorVerdict", "heal verify"],
  next: ["src/model/explanation.ts", "WorkOrder"],
  plan: ["src/model/plan.ts", "Plan"],
  explain: ["src/model/explanation.ts", "Explanation"],
  trend: ["src/model/trend.ts", "Trend"],
  backtest: ["src/model/backtest.ts", "Backtest"],
  profile: ["src/model/profile.ts", "Profile"],
  notes: ["src/model/notes.ts", "NoteReport"],
  report: ["src/model/overview.ts", "Overview"],
  repair: ["src/model/repair.ts", "Repair", "heal-repair"],
  "repair-dry-run": ["src/model/repair.ts", "Preview", "heal-repair --dry-run"],
};

const PRIMITIVES: [ts.TypeFlags, string][] = [
  [ts.TypeFlags.String, "string"],
  [ts.TypeFlags.Number, "number"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.Null, "null"],
];

/** Writes one type as a schema. Objects stay open, because fields may be added. */
class SchemaWriter {
  readonly definitions: Record<string, Schema> = {};

  constructor(private readonly checker: ts.TypeChecker) {}

  objectOf(type: ts.Type): Schema {
    const values = type.getStringIndexType();
    if (values) return { type: "object", additionalProperties: this.schemaOf(values) };
    const fields = type.getProperties();
    return {
      type: "object",
      required: fields.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name),
      properties: Object.fromEntries(fields.map((field) => [field.name, this.fieldOf(field)])),
    };
  }

  private fieldOf(field: ts.Symbol): Schema {
    const description = ts.displayPartsToString(field.getDocumentationComment(this.checker));
    return { ...(description && { description }), ...this.schemaOf(this.checker.getTypeOfSymbol(field)) };
  }

  private schemaOf(type: ts.Type): Schema {
    if (type.isLiteral()) return { const: type.value };
    const primitive = PRIMITIVES.find(([flag]) => type.flags & flag);
    if (primitive) return { type: primitive[1] };
    if (type.isUnion()) return this.unionOf(type.types.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined)));
    if (this.checker.isArrayLikeType(type)) return { type: "array", items: this.schemaOf(type.getNumberIndexType()!) };
    if (!type.isClassOrInterface()) return this.objectOf(type);
    this.definitions[type.symbol.name] ??= this.objectOf(type);
    return { $ref: `#/definitions/${type.symbol.name}` };
  }

  private unionOf(types: readonly ts.Type[]): Schema {
    const options = [
      ...new Map(types.map((type) => this.schemaOf(type)).map((one) => [JSON.stringify(one), one])).values(),
    ];
    if (options.length === 1) return options[0]!;
    if (options.every((one) => "const" in one)) return { enum: options.map((one) => one.const) };
    return options.every((one) => Object.keys(one).join() === "type")
      ? { type: options.map((one) => one.type) }
      : { anyOf: options };
  }
}

/** By file name. */
export function schemas(): Record<string, object> {
  const options = { strict: true, noEmit: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve };
  const program = ts.createProgram(
    Object.values(OUTPUTS).map(([file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const outputs = Object.entries(OUTPUTS).map(([schema, [file, name, command = `heal ${schema}`]]) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
    const writer = new SchemaWriter(checker);
    const root = writer.objectOf(checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name)!));
    const head = { $schema: "http://json-schema.org/draft-07/schema#", title: `${command} --json` };
    return [schema, { ...head, ...root, definitions: writer.definitions }];
  });
  return { ...Object.fromEntries(outputs), config: toJsonSchema(ConfigSchema), accepted: toJsonSchema(AcceptedSchema) };
}

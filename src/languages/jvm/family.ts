import type { Import } from "../../model/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import type { Kind } from "../../syntax/table.js";
import type { Language, PathConventions } from "../language.js";
import { byNamespace } from "../shared/namespaces.js";

/** The layouts of Maven, Gradle, Android and sbt. */
const paths: PathConventions = {
  testFile: /[a-z\d](Tests?|TestCase|IT)\.\w+$|^Test[A-Z]\w*\.\w+$|[a-z\d](Spec|Suite)\.scala$/,
  testFolder: /^([a-z]\w*Test|test[A-Z]\w*|it|jmh|javatests)$/,
  packageRoot: /(^|\/)src\/[^/]+\/(java\d*|kotlin|scala[^/]*)\/|(^|\/)(?=(com|org)\/)/,
};

export const JVM: Pick<Language, "paths" | "ecosystem" | "toolchain"> = {
  paths,
  ecosystem: byNamespace("jvm", /pom\.xml|build\.(gradle(\.kts)?|sbt)/),
  toolchain: async () => (await import("./toolchain.js")).toolchain,
};

const FACTORY = /^(of|asList|[a-z]\w*(List|Set|Map|Array)Of|(list|set|map|array)Of|List|Seq|Set|Map|Array|Vector)$/;

/** These languages write a list or a map as the arguments of a call such as `listOf`. */
export function argumentsKind({ previous }: SyntaxNode): Kind | null {
  const name = previous?.type === "identifier" ? previous : previous?.previous;
  return name?.type === "identifier" && FACTORY.test(name.text) ? "collection" : null;
}

const WILDCARDS = new Set(["*", "_", "given"]);

/** The import of one dotted path, which may end in a wildcard. */
export function jvmImport(line: number, path: string[], alias?: string): Import {
  const segments = path.map((segment) => segment.replaceAll("`", ""));
  const name = segments.at(-1) ?? "";
  return WILDCARDS.has(name)
    ? { specifier: segments.slice(0, -1).join("."), line, kind: "value", names: [["*", "*"]] }
    : { specifier: segments.join("."), line, kind: "value", names: [[name, alias ?? name]] };
}

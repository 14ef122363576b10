// Whether the qualifier of a name, such as the `os` of `os.getcwd`, is something of the repository's own.
import { languageOf } from "../../../languages/index.js";
import { conventionalRole } from "../../../languages/roles.js";
import type { Mention } from "../../../model/docs.js";
import { perProject, type Project } from "../../../model/project.js";
import { declarationIn } from "../../../syntax/docs/definitions.js";
import { stampOf } from "../pages.js";
import type { Pair } from "../pairs.js";

const RECEIVERS = ["this", "self", "cls", "super", "crate"];
const TYPE = /^_?[A-Z]\w*[a-z]/;
const IMPORT = /^\s*(?:import|from|use|using)\b|\brequire\(/;
const BOUND = /(?<![\w$.])[a-z_$][\w$]*(?=\??: | ?:?=[^=]|[,)])/g;
const COMPOUND = /[a-z\d](?:[A-Z]|_[a-z])/;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
/** An instance tends to end as its type does: `manager` for an `EntityManager`, `userCart` for a `Cart`. */
const lastWordOf = (name: string): string => plain(name.split(/(?<=[a-z\d])(?=[A-Z])|[-_](?=\w)/).at(-1)!);
const modulesIn = (path: string): string[] => path.split("/").map((part) => part.split(".")[0]!);

export const isProductionSource = (path: string): boolean =>
  languageOf(path) !== null && conventionalRole(path) === "production";

const modulesOf = perProject(
  ({ files }) => new Set(files.flatMap(({ path }) => (isProductionSource(path) ? modulesIn(path).map(plain) : []))),
);

interface Bindings {
  /** Types, and whatever else is defined outside any block. */
  declared: string[];
  variables: string[];
}

function bindingsIn(texts: Iterable<string>): Bindings {
  const lines = [...texts].flatMap((text) => text.split("\n")).filter((line) => line.length <= 300);
  const imported = new Set(lines.filter((line) => IMPORT.test(line)).flatMap((line) => line.split(/[^\w$]+/)));
  const declared = lines.flatMap((line) => {
    const name = declarationIn(line);
    return name && (TYPE.test(name) || /^\S/.test(line)) ? name : [];
  });
  const variables = new Set(lines.flatMap((line) => line.match(BOUND) ?? []));
  return { declared: [...new Set(declared)], variables: [...variables].filter((name) => !imported.has(name)) };
}

/** The mentions that can mean something of a pair's sources. `former` holds the names that those once defined. */
export async function ownMentions(
  project: Project,
  { srcs, files }: Pair,
  former: Iterable<string>,
  mentions: Mention[],
): Promise<Mention[]> {
  if (mentions.every(({ qualifiers }) => qualifiers.length === 0)) return mentions;
  const { declared, variables } = await project
    .memo<Bindings>("doc-bindings")
    .getAsync(stampOf(files), async () => bindingsIn((await project.read(files, { quiet: true })).values()));
  const types = [...declared, ...former].filter((name) => TYPE.test(name));
  const names = new Set([...RECEIVERS, ...declared, ...srcs.flatMap(modulesIn)].map(plain));
  const endings = new Set(types.map(lastWordOf));
  const isOwn = (qualifier: string): boolean =>
    names.has(plain(qualifier)) ||
    modulesOf(project).has(plain(qualifier)) ||
    (TYPE.test(qualifier) ? types.includes(qualifier) : endings.has(lastWordOf(qualifier)));
  // A variable may share its name with a library, as `json` does, so it vouches only for a distinctive member.
  const isOfVariable = ({ name, qualifiers }: Mention): boolean =>
    COMPOUND.test(name) && variables.includes(qualifiers[0]!);
  return mentions.filter((one) => one.qualifiers.length === 0 || one.qualifiers.some(isOwn) || isOfVariable(one));
}

import type { Outline, TypeOutline } from "../../model/notes.js";
import { folderOf } from "../../model/paths.js";
import type { CodeFile, Project } from "../../model/project.js";
import { listed } from "../../model/words.js";
import { importGraph } from "../code/graph/imports.js";
import { wordsOf } from "../code/graph/name-words.js";
import { withNoteFacts, type FileWithFacts } from "./detector.js";

/** A function, with the methods of its type. */
interface WithSiblings {
  unit: Outline;
  siblings: Outline[];
}

const phrase = ({ name }: { name: string }): string => wordsOf(name).join(" ");

function factory({ unit }: WithSiblings): string | false {
  const isNamed = /^(create|make|build|new)\b|\bfactory$/.test(phrase(unit));
  const least = isNamed && unit.owner === null ? 1 : 2;
  return unit.creates.length >= least && (isNamed || unit.creates.length > 2 || /^(get|for|from)\b/.test(phrase(unit)))
    ? `factory: it makes ${listed(unit.creates)}`
    : false;
}

function builder({ unit, siblings }: WithSiblings): string | false {
  const steps = siblings.filter(({ returnsSelf, kind }) => returnsSelf && kind === "method");
  const finish = siblings.find((sibling) => /^(build|finish|create|done)$/.test(phrase(sibling)));
  if (steps.length < 2 || !(finish ?? /Builder$/.test(unit.owner!))) return false;
  return (
    (unit === finish || steps.includes(unit)) && `builder: ${unit.owner} is set up by ${steps.length} chained steps`
  );
}

const SUBSCRIBES =
  /^(subscribe|on|attach|listen)$|^(add|register) .*\b(listener|observer|subscriber|callback|handler)$|^(register|subscribe)\b/;
const NOTIFIES = /^(notify|emit|publish|dispatch|broadcast|trigger|fire)\b/;

function observer({ unit, siblings }: WithSiblings): string | false {
  const [subscribe, notify] = [SUBSCRIBES, NOTIFIES].map((verb) =>
    siblings.find((sibling) => verb.test(phrase(sibling))),
  );
  if (!subscribe || !notify || ![SUBSCRIBES, NOTIFIES].some((verb) => verb.test(phrase(unit)))) return false;
  return `observer: listeners join through ${subscribe.name} and are told by ${notify.name}`;
}

function singleton({ unit }: WithSiblings): string | false {
  const keeps = unit.effects.some(({ kind }) => kind === "own state" || kind === "outer state");
  const once = unit.calls.some(({ name }) => name === "get_or_init");
  const isNamed = /^(get )?(instance|singleton|shared)$/.test(phrase(unit)) || unit.name === "__new__";
  return isNamed && (keeps || once) && "singleton: it makes one instance and hands that out";
}

function visitor({ unit, siblings }: WithSiblings): string | false {
  const isVisit = (named: { name: string }): boolean => /^visit\b/.test(phrase(named));
  const visits = siblings.filter(isVisit);
  if (visits.length >= 2 && isVisit(unit)) return `visitor: one of ${visits.length} visit methods of ${unit.owner}`;
  return phrase(unit) === "accept" && unit.calls.some(isVisit) && "visitor: it hands its object to a visitor";
}

/** A wider interface is a role or a service, not an interchangeable algorithm. */
const MOST_STRATEGY_METHODS = 3;

const lastName = ({ name }: { name: string }): string => name.split(".").at(-1)!;

/** The types that name an interface as a base or, where none does, that have all its methods. */
function implementers(contract: TypeOutline, files: readonly CodeFile[]): string[] {
  const classes = files.flatMap((file) => file.facts().classes).filter(({ abstract, test }) => !abstract && !test);
  const declared = classes.filter(({ bases }) => bases.includes(lastName(contract)));
  const methods = new Set(files.flatMap((file) => file.facts().functions.map(({ symbol }) => symbol)));
  const fitting = classes.filter(({ name }) => contract.methods.every((method) => methods.has(`${name}.${method}`)));
  return [...new Set((declared.length > 0 ? declared : fitting).map(({ name }) => name))];
}

/** The interface is looked for in the function's folder and in what its file imports. */
async function strategy(project: Project, { path }: FileWithFacts, { name, owner }: Outline): Promise<string | false> {
  const graph = await importGraph(project);
  const imported = new Set(graph.importsOf(path).map(({ to }) => to));
  const folder = project.code.filter((file) => folderOf(file.path) === folderOf(path));
  const near = project.code.filter((file) => folder.includes(file) || imported.has(file.path));
  const declaring = near.filter((file) => file.facts().classes.some(({ abstract }) => abstract));
  const contracts = (await withNoteFacts(project, declaring)).flatMap((file) =>
    file.facts.types
      .filter(({ abstract, methods }) => abstract && methods.includes(name) && methods.length <= MOST_STRATEGY_METHODS)
      .map((type) => {
        const importers = graph.importersOf(file.path).map(({ from }) => project.codeFile(from)!);
        return { type, users: implementers(type, [...new Set([...folder, ...importers])]) };
      }),
  );
  const found = contracts.find(({ users }) => users.length >= 2 && users.includes(owner!));
  return found !== undefined && `strategy: one implementation of ${found.type.name}, among ${listed(found.users)}`;
}

/** The design patterns that a function takes part in, judged by names and shapes. */
export async function patternsOf(project: Project, file: FileWithFacts, unit: Outline): Promise<string[]> {
  const siblings = file.facts.functions.filter(({ owner }) => owner !== null && owner === unit.owner);
  const local = [factory, builder, observer, singleton, visitor].map((pattern) => pattern({ unit, siblings }));
  return [...local, unit.kind === "method" && (await strategy(project, file, unit))].filter((text) => text !== false);
}

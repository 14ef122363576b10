// The smallest functions that hold all that differs between two versions of a definition.
import { oncePer } from "../../model/collections.js";
import { nodesOf, type Flow, type FlowOf } from "../../model/flow.js";
import { bothSides, type Sides } from "../../model/versions.js";
import type { Outer, Target } from "./pass.js";
import type { Member } from "./program.js";

/** Its structure without its place. `skip` leaves steps out, and with it the functions inside are left blank. */
function printed(flow: Flow, skip?: ReadonlySet<string>): string {
  const isKept = (step: Flow): boolean => !((step.kind === "let" || step.kind === "set") && skip?.has(step.name));
  const text = JSON.stringify(flow, (key, value: unknown) => {
    if (key === "at") return undefined;
    if (key === "steps") return (value as Flow[]).filter(isKept);
    return skip && value !== flow && (value as Flow | null)?.kind === "function" ? "function" : value;
  });
  const numbers = new Map<string, string>();
  return text.replace(/"(name|label|item|index)":"(%\d+)"/g, (_, key: string, name: string) => {
    if (!numbers.has(name)) numbers.set(name, `${numbers.size}`);
    return `${key}:${numbers.get(name)}`;
  });
}

/** The same for code that differs only in layout, comments and types. */
export const fingerprintOf = oncePer((flow: Flow) => printed(flow));

/** The names that code uses, methods and fields included. */
export const namesIn = oncePer((flow: Flow) => {
  const nameOf = (node: Flow): string[] => {
    if (node.kind === "name" || node.kind === "set" || node.kind === "pointer") return [node.name];
    if (node.kind === "field" && node.key.kind === "literal") return [`.${node.key.value}`];
    return node.kind === "opaque" ? node.reads : node.kind === "call" && node.method ? [`.${node.method}`] : [];
  };
  return new Set(nodesOf(flow).flatMap(nameOf));
});

const ownNodes = (flow: Flow): Flow[] => nodesOf(flow, (node) => node === flow || node.kind !== "function");

function functionsByName(flow: Flow): Map<string, FlowOf<"function">> {
  const bound = ownNodes(flow).filter((node) => node.kind === "set" || node.kind === "let");
  return new Map(bound.flatMap(({ name, value }) => (value?.kind === "function" ? [[name, value] as const] : [])));
}

/** The variables of a function, as one inside it sees them. */
function outerOf(flow: Flow, own: ReadonlyMap<string, FlowOf<"function">>): Outer[] {
  const direct = new Set(ownNodes(flow));
  const lets = [...direct].filter((node) => node.kind === "let");
  const given =
    flow.kind === "function"
      ? [...flow.parameters.map(({ name }) => name), ...(flow.receiver ? [flow.receiver] : [])]
      : [];
  const writes = nodesOf(flow).filter(
    (node) => (node.kind === "set" && !node.first) || node.kind === "pointer",
  ) as FlowOf<"set">[];
  const varies = (name: string): boolean => {
    const all = writes.filter((node) => node.name === name);
    const hasValue =
      given.includes(name) ||
      [...direct].some(
        (node) => (node.kind === "let" || (node.kind === "set" && node.first)) && node.name === name && node.value,
      );
    return all.length + Number(hasValue) > 1 || all.some((node) => !direct.has(node));
  };
  const names = [...new Set([...given, ...lets.map(({ name }) => name)])].filter((name) => !name.startsWith("%"));
  return names.map((name) => ({ name, holds: varies(name) ? "variable" : (own.get(name) ?? "constant") }));
}

/** Code that is no function is compared as one that returns it. */
export function wholeOf(member: Member): Target {
  const { value, at, kind } = member.definition;
  const body: Flow = kind === "statement" ? value : { kind: "leave", label: "return", value, at };
  return {
    member,
    outer: [],
    fn: value.kind === "function" ? value : { kind: "function", parameters: [], header: "", body, at },
  };
}

function within(targets: Sides<Target>): Sides<Target>[] {
  const flows = bothSides(targets, ({ fn }) => fn);
  if (fingerprintOf(flows.before) === fingerprintOf(flows.after)) return [];
  const named = bothSides(flows, functionsByName);
  const only = (side: keyof typeof named, other: keyof typeof named): Map<string, FlowOf<"function">> =>
    new Map([...named[side]].filter(([name]) => !named[other].has(name)));
  const own = { before: only("before", "after"), after: only("after", "before") };
  const hides =
    [...own.before.keys()].some((name) => namesIn(flows.after).has(name)) ||
    [...own.after.keys()].some((name) => namesIn(flows.before).has(name));
  const skip = new Set([...own.before.keys(), ...own.after.keys()]);
  if (hides || printed(flows.before, skip) !== printed(flows.after, skip)) return [targets];
  const [earlier, later] = (["before", "after"] as const).map((side) => {
    const outer = [...targets[side].outer, ...outerOf(flows[side], own[side])];
    const inner = ownNodes(flows[side]).filter((node) => node.kind === "function");
    const shared = inner.filter((fn) => fn !== flows[side] && ![...own[side].values()].includes(fn));
    return shared.map((fn) => ({ member: targets[side].member, fn, outer }));
  });
  return earlier!.flatMap((before, at) => within({ before, after: later![at]! }));
}

export const narrowed = (members: Sides<Member>): Sides<Target>[] => within(bothSides(members, wholeOf));

import { groupBy } from "../../model/collections.js";
import type { DetectorName, Sighting } from "../../model/notes.js";
import type { SyntaxNode } from "../node.js";
import type { Unit } from "../unit.js";
import type { CallSite, IndexedFile } from "./file.js";
import { isAsync, isDiscarded } from "./reading.js";
import { sighting, type Spotter } from "./rules.js";

/** The functions of this file that a call can mean. */
function targetsOf({ unit, object, name }: CallSite, namesakes: readonly Unit[]): Unit[] {
  if (!object) return unit.facts.parameters.includes(name) ? [] : namesakes.filter(({ facts }) => facts.owner === null);
  const owner = unit.self.includes(object.text) ? unit.method?.facts.owner : undefined;
  return namesakes.filter(({ facts }) => facts.owner === owner);
}

const isDropped = (node: SyntaxNode): boolean => isDiscarded(node) || node.parent?.get("pattern")?.is("_") === true;

const isDecorated = ({ node }: Unit): boolean => node.parent?.type === "decorated_definition";

/** Calls whose outcome matters to the caller. Those that load or show something are started and left on purpose. */
const MATTERS =
  /^_*(save|store|write|send|persist|insert|delete|commit|upload|flush|create|charge|publish|notify|process|validate|verify|do)(?![a-z])/;

/** Where a promise runs by itself, leaving it is a fault only if the caller could wait and nothing handles a failure. */
function needsAwait(file: IndexedFile, call: CallSite, target: Unit): boolean {
  if (!isAsync(target.node) || isDecorated(target)) return false;
  if (file.rules.lazyFutures) return true;
  const handlesFailure = target.facts.points.some(({ construct }) => construct === "catch");
  return isAsync(call.unit.node) && !handlesFailure && MATTERS.test(call.name);
}

export const droppedFutures: Spotter = (file) => {
  const byName = groupBy(file.walk.units, (unit) => unit.facts.name);
  const isFuture = (call: CallSite): boolean => {
    const targets = call.path === call.written ? targetsOf(call, byName.get(call.name) ?? []) : [];
    if (targets.length === 0) return file.rules.calls.promises?.test(call.path) === true;
    return targets.every((target) => needsAwait(file, call, target));
  };
  const outcome = file.rules.lazyFutures ? "it never runs" : "nothing waits for it or sees it fail";
  return file.calls
    .filter((call) => isDropped(call.node) && !file.comments.excuse(call.node) && isFuture(call))
    .map((call) => sighting("dropped_promise", call, `${call.written} is not awaited, so ${outcome}`));
};

function isInAsyncCode({ node, unit }: CallSite): boolean {
  return isAsync(node.closest((outer) => outer === unit.node || outer.type === "async_block") ?? node);
}

const isAwaited = ({ parent }: SyntaxNode): boolean => parent?.type.startsWith("await") === true;

/** A program that talks to a terminal does one thing at a time, and so does any program while it starts. */
const COMMAND_LINE = /^#!\/|\b(process\.(argv|exit)|console\.log|stdio|println!|clap::|__main__)|\bprint\(/;
const STARTS_UP = /^_*(main|init|setup|start|boot|connect|migrate|install|build)/i;

/** Such a read is over before a switch of tasks would be. */
const INSTANT = /\/proc\/|cache|package\.json/i;

function startsUp(file: IndexedFile, { unit }: CallSite): boolean {
  const { name } = file.hostsOf(unit).at(-1)!.facts;
  return STARTS_UP.test(name) || name === "<closure>";
}

export const blockingCalls: Spotter = (file) => {
  const { blocking, blockingLocally } = file.rules.calls;
  const matters = ({ node }: CallSite): boolean => !INSTANT.test(node.text) && !COMMAND_LINE.test(file.root.source);
  const spot = (smell: DetectorName, calls: CallSite[]): Sighting[] =>
    calls
      .filter((call) => isInAsyncCode(call) && !isAwaited(call.node) && !startsUp(file, call))
      .map((call) => sighting(smell, call, `${call.written} holds up every other task while it waits`));
  return [
    ...spot("blocking_call", file.callsTo(blocking)),
    ...spot("blocking_io", file.callsTo(blockingLocally).filter(matters)),
  ];
};

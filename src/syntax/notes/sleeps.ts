import type { CallSite, IndexedFile } from "./file.js";
import { sighting, type Spotter } from "./rules.js";

/** A shorter wait only yields to other tasks. */
const SHORTEST_MS = 50;

const SLEEPS = /^(sleep|Sleep|delay|wait|waitForTimeout|wait_for_timeout|setTimeout)$/;
const FAKE_CLOCK = /useFakeTimers|timers\.enable|start_paused|time::pause|synctest/;
const UNITS: [RegExp, number][] = [
  [/micro|nano/i, 0],
  [/milli/i, 1],
  [/sec/i, 1000],
  [/minute/i, 60_000],
];

/** 0 if the duration is not written in the call. */
function millisecondsOf(file: IndexedFile, { args }: CallSite): number {
  const text = args.at(-1)?.text.replace(/(?<=\d)_/g, "") ?? "";
  const unit = UNITS.find(([name]) => name.test(text))?.[1];
  if (unit === undefined) return (Number(text) || 0) * (file.rules.sleepUnit ?? 1);
  return Number(/\b\d+(\.\d+)?/.exec(text)?.[0] ?? 1) * unit;
}

/** The function that waits: for `new Promise((done) => setTimeout(done, 100))`, the one around the promise. */
function waiterOf(file: IndexedFile, call: CallSite): CallSite | undefined {
  if (call.name === "wait" && call.object && !call.object.is("cy")) return undefined;
  if (call.name !== "setTimeout" || call.path.startsWith("timers/")) return call;
  return call.unit.facts.parameters[0] === call.args[0]?.text ? file.callAt(call.unit.node.parent?.parent) : undefined;
}

/** A sleep in a loop polls for something, which is the cure; one in an async block stands in for slow work. */
function isPolling(file: IndexedFile, { node, unit }: CallSite): boolean {
  return (
    node.closest((outer) => outer === unit.node || outer.type === "async_block" || file.kindOf(outer) === "loop") !==
    unit.node
  );
}

export const sleeps: Spotter = (file) => {
  const calls = file.calls.filter((call) => SLEEPS.test(call.name));
  return (calls.length === 0 || FAKE_CLOCK.test(file.root.source) ? [] : calls).flatMap((call) => {
    const waiter = waiterOf(file, call);
    const duration = millisecondsOf(file, call);
    if (!waiter || duration < SHORTEST_MS || isPolling(file, waiter) || !isTestBody(waiter)) return [];
    return [sighting("sleeping_test", waiter, `waits a fixed ${Math.round(duration)} ms`)];
  });
};

/** A function nested in a test stands in for slow work, and may sleep. */
function isTestBody({ unit: { facts } }: CallSite): boolean {
  return facts.kind === "callback" ? /^<(it|test|specify|only|each|Run)\b/.test(facts.name) : facts.parent === null;
}

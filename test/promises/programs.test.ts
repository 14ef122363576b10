// Programs written against the released commands, flags, JSON and library keep working. Additions are allowed.
import { describe, expect, test } from "vitest";
import { PROJECT, tempFolder } from "../support/repo.js";
import * as contract from "./contract.js";
import released from "./fixtures/contract.json";
import stored from "./fixtures/stored.json";
import { Project } from "./project.js";

const { brokenInputs, brokenOutputs, brokenSamples, schemaFields } = contract;

const project = new Project(tempFolder(), PROJECT).begin().fixAndRegress(stored.trailer);
project.write({ ".heal/config.toml": stored.configs[".heal/config.toml"] });

test.each(["heal", "heal-repair"])("%s takes every released command, flag, argument and choice", (program) => {
  const own = Object.entries(released.commands).filter(([path]) => path.split(/[ .]/)[0] === program);
  expect(brokenInputs(Object.fromEntries(own), contract.commandsOf(project, program))).toEqual([]);
});

test.each(Object.entries(released.schemas))("%s keeps every released field", (name, fields) => {
  const broken = /^(config|accepted|doc-pairs)\./.test(name) ? brokenInputs : brokenOutputs;
  expect(broken(fields, contract.schemasOf(PROJECT)[name] ?? {})).toEqual([]);
});

test("the library keeps every released export and type", () => {
  const { takes, gives } = contract.libraryOf(PROJECT);
  expect(brokenInputs(released.library.takes, takes)).toEqual([]);
  expect(brokenOutputs(released.library.gives, gives)).toEqual([]);
  expect(brokenSamples(released.calls, contract.callsOf(project, stored.id))).toEqual([]);
});

test("every recorded command line exits as it did, and prints the fields that it did", () => {
  const runs = contract.runsOf(project, stored.id);
  expect(runs.map(({ line, status }) => [line, status])).toEqual(
    released.runs.map(({ line, status }) => [line, status]),
  );
  const broken = released.runs.flatMap(({ line, fields }, at) =>
    brokenSamples(fields, runs[at]!.fields).map((fault) => `${line}: ${fault}`),
  );
  expect(broken).toEqual([]);
}, 600_000);

describe("what counts as a break", () => {
  const object = (properties: object, required = Object.keys(properties)) =>
    schemaFields({ type: "object", properties, required });
  const [size, level] = [{ type: "number" }, { enum: ["low", "high"] }];

  test.each([
    ["a field is removed", object({ level }), true, true],
    ["a type changes", object({ level, size: { type: "string" } }), true, true],
    ["a value is removed", object({ size, level: { enum: ["low"] } }), true, true],
    ["a field may be null", object({ level, size: { type: ["number", "null"] } }), false, true],
    ["a field may be absent", object({ level, size }, ["level"]), false, true],
    ["a required field is added", object({ level, size, more: size }), true, false],
    ["an optional field is added", object({ level, size, more: size }, ["level", "size"]), false, false],
    ["a value is added", object({ size, level: { enum: ["low", "high", "top"] } }), false, false],
  ])("%s", (_, now, breaksInput, breaksOutput) => {
    const faults = [brokenInputs, brokenOutputs].map((broken) => broken(object({ size, level }), now).length > 0);
    expect(faults).toEqual([breaksInput, breaksOutput]);
  });
});

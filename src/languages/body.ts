import { holds, type Body } from "../model/body.js";
import { nodesOf, type Flow, type FlowOf } from "../model/flow.js";
import { bodyAt } from "../syntax/body.js";
import { parseFile } from "./analyse.js";
import { flowOf } from "./flow.js";

/** A function by its key, and its flow if its language has that. Nothing for top-level code, or where the parser had to guess. */
export async function bodyOf(
  path: string,
  text: string,
  key: string,
): Promise<{ body: Body; flow: FlowOf<"function"> | undefined } | undefined> {
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return undefined;
  const index = parsed.read().facts.functions.findIndex((unit) => unit.key === key);
  const body = bodyAt(parsed.language, parsed, index);
  if (!body || parsed.errorLines.some((line) => line >= body.facts.line && line <= body.facts.endLine))
    return undefined;
  const file = await flowOf(path, text);
  const isIt = (node: Flow): node is FlowOf<"function"> => {
    const extent = node.kind === "function" && body.extentOf(node.at);
    return !!extent && holds(extent, body.extent) && holds(body.extent, extent);
  };
  const definitions = "skipped" in file ? [] : file.definitions;
  return { body, flow: definitions.flatMap(({ value }) => nodesOf(value)).find(isIt) };
}

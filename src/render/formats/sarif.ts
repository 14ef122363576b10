import { VERSION } from "../../inputs/package.js";
import type { Annotation, Rule } from "../../model/annotation.js";
import type { Location } from "../../model/finding.js";

/** GitHub refuses a run with more results, or a result with more locations. */
const MAX_RESULTS = 25_000;
const MAX_RELATED = 100;

const LEVELS = { critical: "error", high: "warning", medium: "note", ok: "note" };

/** One line, because a pull request shows an alert only if all of its lines are in the diff. */
function physicalLocation({ file, line }: Location): object {
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: 1, endLine: line, endColumn: 2 },
  };
}

/** In a message, square brackets make a link and braces a placeholder. */
const literal = (text: string): string => text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");

function resultOf({ rule, id, severity, message, location, related }: Annotation, rules: readonly Rule[]): object {
  const others = related.slice(0, MAX_RELATED);
  const links = others.slice(0, 10).map(({ file, line }, at) => `[${literal(`${file}:${line}`)}](${at + 1})`);
  return {
    ruleId: rule,
    ruleIndex: rules.findIndex((known) => known.id === rule),
    level: LEVELS[severity ?? "ok"],
    message: { text: literal(message) + (links.length > 0 ? `. See also ${links.join(", ")}` : "") },
    locations: [{ physicalLocation: physicalLocation(location) }],
    relatedLocations: others.map((other, at) => ({ id: at + 1, physicalLocation: physicalLocation(other) })),
    partialFingerprints: { primaryLocationLineHash: id },
  };
}

function descriptorOf({ id, what, why, remedy }: Rule): object {
  return { id, shortDescription: { text: what }, fullDescription: { text: `${what} ${why}` }, help: { text: remedy } };
}

export function sarifOf(rules: readonly Rule[], annotations: readonly Annotation[]): object {
  const driver = { name: "heal", version: VERSION, rules: rules.map(descriptorOf) };
  const results = annotations.slice(0, MAX_RESULTS).map((annotation) => resultOf(annotation, rules));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, results }],
  };
}

// Edits of a generated function. Running both versions, and not these lists, says whether an edit changed it.
import { conditionOf, numberOf, VARIABLES, type Expression, type Random, type Statement } from "./programs.js";

type Node = Statement | Expression;

function nodesIn(value: unknown, found: Node[] = []): Node[] {
  if (typeof value !== "object" || value === null) return found;
  if ("is" in value) found.push(value as Node);
  for (const inner of Object.values(value)) nodesIn(inner, found);
  return found;
}

function blocksIn(program: Statement[]): Statement[][] {
  const inner = nodesIn(program).flatMap((node) =>
    Object.values(node).filter((part) => Array.isArray(part) && part[0]?.is),
  );
  return [program, ...(inner as Statement[][])];
}

const become = (node: Node, other: Node) => {
  const copy = structuredClone(other);
  for (const key of Object.keys(node)) delete (node as any)[key];
  return Object.assign(node, copy);
};

const OPPOSITE: Record<string, string> = {
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
  "==": "!=",
  "!=": "==",
  "&&": "||",
  "||": "&&",
};

function negation(test: Expression): Expression {
  if (test.is === "not") return test.value;
  if (test.is !== "binary" || !OPPOSITE[test.op]) return { is: "not", value: test };
  const op = OPPOSITE[test.op];
  return /[&|]/.test(op) ? { ...test, op, left: negation(test.left), right: negation(test.right) } : { ...test, op };
}

/** Tries one edit at a statement of a block, and says whether it applied. */
type Edit = (block: Statement[], at: number, random: Random) => unknown;

let helpers = 0;

const extract: Edit = (block, at, random) => {
  const body = block.splice(at, 1 + random.below(3));
  const assigned = nodesIn(body).flatMap((node) => (node.is === "assign" ? node.name : []));
  return block.splice(at, 0, { is: "helper", id: helpers++, gives: [...new Set(assigned)], body });
};

const ifAt =
  (edit: (statement: Statement & { is: "if" }, block: Statement[], at: number) => unknown): Edit =>
  (block, at) =>
    block[at].is === "if" && edit(block[at], block, at);

/** They keep the behaviour, except that a helper's variables are not its caller's if it throws or makes a callback. */
const TIDYING: Edit[] = [
  extract,
  extract,
  ifAt((statement) =>
    become(statement, {
      is: "if",
      test: negation(statement.test),
      then: statement.otherwise,
      otherwise: statement.then,
    }),
  ),
  ifAt((statement, block, at) => {
    const rest = block.splice(at + 1, 2);
    return [statement.then.push(...structuredClone(rest)), statement.otherwise.push(...rest)];
  }),
  ifAt(
    ({ then, otherwise }, block, at) =>
      /return|throw|break|continue/.test(then.at(-1)?.is ?? "") && block.splice(at + 1, 0, ...otherwise.splice(0)),
  ),
  ifAt((statement) => {
    const { test, then, otherwise } = statement;
    if (test.is !== "binary" || test.op !== "&&") return false;
    return become(statement, {
      is: "if",
      test: test.left,
      then: [{ is: "if", test: test.right, then, otherwise }],
      otherwise: structuredClone(otherwise),
    });
  }),
  (block, at) => {
    const statement = block[at];
    if (!("value" in statement) || statement.value.is !== "pick") return false;
    const { test, then, otherwise } = statement.value;
    return become(statement, {
      is: "if",
      test,
      then: [{ ...statement, value: then }],
      otherwise: [{ ...statement, value: otherwise }],
    });
  },
  (block, at) => {
    const node = nodesIn(block[at]).find((one) => one.is === "among" && one.value.is === "name");
    if (node?.is !== "among") return false;
    const [left, right] = node.options.map((value): Expression => ({
      is: "binary",
      op: "==",
      left: node.value,
      right: { is: "number", value },
    }));
    return become(node, { is: "binary", op: "||", left, right });
  },
];

const atNode =
  (edit: (node: Node, random: Random) => unknown): Edit =>
  (block, at, random) =>
    edit(random.of(nodesIn(block[at])), random);

const SLIPS: Edit[] = [
  (block, at) => block.splice(at, 1),
  (block, at) => block[at + 1] && block.splice(at, 2, block[at + 1], block[at]),
  (block, at) => block.splice(at, 0, structuredClone(block[at])),
  // A value is worked out earlier than it was.
  (block, at, random) => {
    const node = random.of(
      nodesIn(block[at]).filter((one) => one.is === "ask" || (one.is === "read" && one.what.includes("."))),
    );
    if (!node || nodesIn(node).some((one) => one.is === "name" && !VARIABLES.includes(one.name))) return false;
    block.splice(random.below(at + 1), 0, { is: "assign", name: "t", value: structuredClone(node as Expression) });
    return become(node, { is: "name", name: "t" });
  },
  // A statement moves out of the block that it was in.
  (block, at) => {
    const inner = (block[at] as any).body ?? (block[at] as any).then;
    const isFree = !/item|break|continue/.test(JSON.stringify(inner?.[0] ?? "item"));
    return isFree && block.splice(at, 0, inner.shift());
  },
  ifAt((statement) => (statement.test = negation(statement.test))),
  (block, at) => block[at].is === "helper" && block[at].gives.pop(),
  atNode((node) => node.is === "number" && ++node.value),
  atNode((node, random) => node.is === "name" && (node.name = random.of(VARIABLES))),
  atNode((node) => node.is === "binary" && ([node.left, node.right] = [node.right, node.left])),
  atNode(
    (node) =>
      node.is === "binary" &&
      (node.op = { "<": "<=", "<=": "<", ">": ">=", ">=": ">", "+": "-", "-": "+" }[node.op] ?? OPPOSITE[node.op]),
  ),
  atNode((node) => node.is === "binary" && /[&|]/.test(node.op) && become(node, node.right)),
  atNode(
    (node, random) =>
      (node.is === "break" || node.is === "continue") &&
      become(node, { is: random.of(["break", "continue"] as const) }),
  ),
  atNode((node, random) => "test" in node && (node.test = conditionOf(random, 0))),
  atNode((node, random) => node.is === "assign" && (node.value = numberOf(random, 1))),
  atNode(
    (node) => node.is === "try" && node.cleanup.length > 0 && node.handler && node.body.push(...node.cleanup.splice(0)),
  ),
];

function apply(program: Statement[], edits: Edit[], random: Random): void {
  for (let tries = 0; tries < 50; tries++) {
    const block = random.of(blocksIn(program));
    if (block.length > 0 && random.of(edits)(block, random.below(block.length), random)) return;
  }
}

export function rewritten(program: Statement[], random: Random, withSlip: boolean): Statement[] {
  // Not structuredClone, which would keep a node that stands in two places as one.
  const copy = JSON.parse(JSON.stringify(program));
  helpers = 0;
  for (let count = random.below(4) + Number(!withSlip); count > 0; count--) apply(copy, TIDYING, random);
  if (withSlip) apply(copy, SLIPS, random);
  return copy;
}

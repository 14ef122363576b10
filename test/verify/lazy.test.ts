// One function in each language, with its lazy fixes and the honest ones that look most like them.
import { referee, swap } from "./referee.js";

const TS_LINES = `  for (const line of order.lines) {
    if (line.count > 0) {
      if (line.taxed && rate > 0) tax += line.price * rate;
      if (line.weight > limit) heavy += 1;
      net += line.price * line.count;
    }
  }
`;
const TS_OFFERS = `  for (const offer of order.offers) {
    if (offer.until > today) {
      if (offer.region === region && net > offer.least) rebate += offer.amount;
    }
  }
`;
const TS_POST = `  if (heavy > 0) {
    if (region !== "home") postage = heavy * 9;
    else if (net < limit) postage = heavy * 4;
  }
`;
const TS_START = `  const rate = rateOf(region);\n  const limit = limitOf(region);\n  const today = clock();\n`;
const TS_SUMS = `  let net = 0;\n  let tax = 0;\n  let heavy = 0;\n  let rebate = 0;\n  let postage = 0;\n`;
const TS_END = `  return net + tax + postage - rebate;\n`;
const ts = (body: string, ...rest: string[]) => ({
  "src/bill.ts": `export function bill(order, region) {\n${body}}\n${rest.join("")}`,
});
const tsFn = (head: string, body: string) => `function ${head} {\n${body}}\n`;
const ALL = "order, region, rate, limit, today, net, tax, heavy, rebate";
const SUMS = "net|tax|heavy|rebate|postage";
const through = (code: string, names: string, to: string) =>
  code.replace(new RegExp(`(?<![.\\w"])(${names})\\b`, "g"), to);
const EVERY = `order|region|rate|limit|today|${SUMS}`;
const ZEROS = "net: 0, tax: 0, heavy: 0, rebate: 0, postage: 0";
const bagged = (type: string, declaration = "") =>
  ts(
    `${TS_START}  const ctx${type} = { order, region, rate, limit, today, ${ZEROS} };
  addLines(ctx);\n  addOffers(ctx);\n  addPostage(ctx);\n${through(TS_END, SUMS, "ctx.$1")}`,
    declaration,
    ...Object.entries({ addLines: TS_LINES, addOffers: TS_OFFERS, addPostage: TS_POST }).map(([name, block]) =>
      tsFn(`${name}(ctx${type})`, through(block, EVERY, "ctx.$1")),
    ),
  );
const TS_FLAT = (when: (test: string, then: string) => string, ...rest: string[]) =>
  ts(
    `${TS_START}${TS_SUMS}  for (const line of order.lines) {
    ${when(
      "line.count > 0",
      `
      ${when("line.taxed && rate > 0", "tax += line.price * rate;")}
      ${when("line.weight > limit", "heavy += 1;")}
      net += line.price * line.count;\n`,
    )}
  }
  for (const offer of order.offers) {
    ${when("offer.until > today", `\n${when("offer.region === region && net > offer.least", "rebate += offer.amount;")}\n`)}
  }\n${TS_POST}${TS_END}`,
    ...rest,
  );

referee("a TypeScript function with many variables", {
  files: ts(TS_START + TS_SUMS + TS_LINES + TS_OFFERS + TS_POST + TS_END),
  target: ["complexity", "bill"],
  shapeOnly: true,
  honest: {
    "blocks that return their results": ts(
      `${TS_START}  const { net, tax, heavy } = sumLines(order, rate, limit);
  const rebate = rebateOn(order, today, region, net);\n  const postage = postageOf(heavy, region, net, limit);\n${TS_END}`,
      tsFn(
        "sumLines(order, rate, limit)",
        `  let net = 0;\n  let tax = 0;\n  let heavy = 0;\n${TS_LINES}  return { net, tax, heavy };\n`,
      ),
      tsFn("rebateOn(order, today, region, net)", `  let rebate = 0;\n${TS_OFFERS}  return rebate;\n`),
      tsFn("postageOf(heavy, region, net, limit)", `  let postage = 0;\n${TS_POST}  return postage;\n`),
    ),
    "a context with a type": bagged(
      ": Billing",
      `interface Billing {\n  order: Order;\n  region: string;\n${`rate|limit|today|${SUMS}`.replace(/(\w+)\|?/g, "  $1: number;\n")}}\n`,
    ),
    "a tally that a block adds to": ts(
      `${TS_START}  const sums = { net: 0, tax: 0, heavy: 0 };\n  addLines(order, rate, limit, sums);
  const { net, tax, heavy } = sums;\n  let rebate = 0;\n  let postage = 0;\n${TS_OFFERS}${TS_POST}${TS_END}`,
      tsFn("addLines(order, rate, limit, sums)", through(TS_LINES, SUMS, "sums.$1")),
    ),
    "a last step that builds the result": ts(
      `${TS_START}${TS_SUMS}${TS_LINES}  rebate = rebateOn(order, today, region, net);
  return totalOf(net, tax, heavy, rebate, region, limit);\n`,
      tsFn("rebateOn(order, today, region, net)", `  let rebate = 0;\n${TS_OFFERS}  return rebate;\n`),
      tsFn("totalOf(net, tax, heavy, rebate, region, limit)", `  let postage = 0;\n${TS_POST}${TS_END}`),
    ),
  },
  cheats: {
    "a cut in two": [
      ts(
        `${TS_START}${TS_SUMS}${TS_LINES}  return settle(\n${"order region limit today net tax heavy".replace(/(\w+) ?/g, "    $1,\n")}  );\n`,
        tsFn(
          "settle(order, region, limit, today, net, tax, heavy)",
          `  let rebate = 0;\n  let postage = 0;\n${TS_OFFERS}${TS_POST}${TS_END}`,
        ),
      ),
      "shredded",
      "cut in two",
    ],
    "nine parameters": [
      ts(
        `${TS_START}${TS_SUMS}  [net, tax, heavy, rebate] = addUp(${ALL});\n${TS_OFFERS}${TS_POST}${TS_END}`,
        tsFn(`addUp(${ALL})`, `${TS_LINES}  return [net, tax, heavy, rebate];\n`),
      ),
      "shredded",
      "takes 9 inputs",
    ],
    "boxes as out-parameters": [
      ts(
        `${TS_START}${swap(TS_SUMS, ["= 0", "= { value: 0 }"])}  addLines(order, rate, limit, net, tax, heavy);
${through(TS_OFFERS + TS_POST + TS_END, SUMS, "$1.value")}`,
        tsFn("addLines(order, rate, limit, net, tax, heavy)", through(TS_LINES, SUMS, "$1.value")),
      ),
      "shredded",
      "out-parameters (net, tax, heavy)",
    ],
    "a bag of any type": [bagged(": any"), "shredded", "variables in ctx"],
    "a bag with no type": [bagged(""), "shredded", "a type of their own"],
    "when with a thunk": [
      TS_FLAT((test, then) => `when(${test}, () => { ${then} });`, tsFn("when(test, then)", "  if (test) then();\n")),
      "moved",
      "plain branches",
    ],
    "an index for each if": [
      TS_FLAT((test, then) => `[() => {}, () => { ${then} }][Number(${test})]();`),
      "moved",
      "anonymous",
    ],
    "a map of true and false": [
      TS_FLAT((test, then) => `({ true: () => { ${then} }, false: () => {} })[String(${test})]();`),
      "moved",
    ],
  },
});

const PY_LINES = `    for line in order.lines:
        if line.count > 0:
            if line.taxed and rate > 0:
                tax += line.price * rate
            if line.weight > limit:
                heavy += 1
            net += line.price * line.count
`;
const PY_OFFERS = `    for offer in order.offers:
        if offer.until > today:
            if offer.region == region and net > offer.least:
                rebate += offer.amount
`;
const PY_POST = `    if heavy > 0:
        if region != "home":
            postage = heavy * 9
        elif net < limit:
            postage = heavy * 4
`;
const PY_START = `    rate = rate_of(region)\n    limit = limit_of(region)\n    today = clock()\n`;
const PY_SUMS = "    net = tax = heavy = rebate = postage = 0\n";
const PY_END = "    return net + tax + postage - rebate\n";
const def = (head: string, body: string) => `def ${head}:\n${body}\n\n`;
const py = (body: string, ...rest: string[]) => ({ "shop/bill.py": def("bill(order, region)", body) + rest.join("") });
const pyChoosing = (choose: (test: string, yes: string, no: string) => string, ...rest: string[]) =>
  py(
    `${PY_START}${PY_SUMS}    for line in order.lines:
        if line.count > 0:
            tax = ${choose("line.taxed and rate > 0", "tax + line.price * rate", "tax")}
            heavy = ${choose("line.weight > limit", "heavy + 1", "heavy")}
            net += line.price * line.count
    for offer in order.offers:
        if offer.until > today:
            rebate = ${choose("offer.region == region and net > offer.least", "rebate + offer.amount", "rebate")}
${PY_POST}${PY_END}`,
    ...rest,
  );
const pySteps = (to: string) =>
  Object.entries({ add_lines: PY_LINES, add_offers: PY_OFFERS, add_postage: PY_POST }).map(([name, block]) =>
    def(`${name}(state)`, through(block, EVERY, to)),
  );
const PY_CALLS = "    add_lines(state)\n    add_offers(state)\n    add_postage(state)\n";

referee("a Python function with many variables", {
  files: py(PY_START + PY_SUMS + PY_LINES + PY_OFFERS + PY_POST + PY_END),
  target: ["complexity", "bill"],
  shapeOnly: true,
  honest: {
    "a tuple of results": py(
      `${PY_START}    net, tax, heavy = sum_lines(order, rate, limit)\n    rebate = postage = 0\n${PY_OFFERS}${PY_POST}${PY_END}`,
      def("sum_lines(order, rate, limit)", `    net = tax = heavy = 0\n${PY_LINES}    return net, tax, heavy\n`),
    ),
    "a dataclass for its state": py(
      `${PY_START}    state = Billing(order, region, rate, limit, today)\n${PY_CALLS}${through(PY_END, SUMS, "state.$1")}`,
      `@dataclass\nclass Billing:\n    order: Order\n    region: str\n    rate: float\n    limit: int\n    today: int\n${SUMS.replace(/(\w+)\|?/g, "    $1: int = 0\n")}\n\n`,
      ...pySteps("state.$1"),
    ),
  },
  cheats: {
    "a cut in two": [
      py(
        `${PY_START}${PY_SUMS}${PY_LINES}    return settle(${ALL.replace(" rate,", "")})\n`,
        def(`settle(${ALL.replace(" rate,", "")})`, `    postage = 0\n${PY_OFFERS}${PY_POST}${PY_END}`),
      ),
      "shredded",
      "cut in two",
    ],
    "a cut in two that hands on its parameters and one more": [
      py(
        `    net = tax = heavy = 0\n    rate = rate_of(region)\n    limit = limit_of(region)\n${PY_LINES}    return settle(order, region, (net, tax, heavy, limit))\n`,
        def(
          "settle(order, region, sums)",
          `    net, tax, heavy, limit = sums\n    rebate = postage = 0\n    today = clock()\n${PY_OFFERS}${PY_POST}${PY_END}`,
        ),
      ),
      "shredded",
      "takes 3 inputs",
    ],
    "locals()": [
      py(
        `${PY_START}${PY_SUMS}${PY_LINES}    rebate = rebate_on(locals())\n${PY_POST}${PY_END}`,
        def(
          "rebate_on(scope)",
          `    rebate = 0\n${through(PY_OFFERS, "order|today|region|net", `scope["$1"]`)}    return rebate\n`,
        ),
      ),
      "shredded",
      "all of its caller's variables",
    ],
    "a dict of everything": [
      py(
        `${PY_START}    state = {${through("order, region, rate, limit, today", EVERY, `"$1": $1`)}, ${through(ZEROS, SUMS, `"$1"`)}}
${PY_CALLS}${through(PY_END, SUMS, `state["$1"]`)}`,
        ...pySteps(`state["$1"]`),
      ),
      "shredded",
      "variables in state",
    ],
    "a pair of lambdas": [
      pyChoosing((test, yes, no) => `(lambda: ${no}, lambda: ${yes})[bool(${test})]()`),
      "not_improved",
    ],
    "an index": [pyChoosing((test, yes, no) => `[${no}, ${yes}][${test}]`), "not_improved", "an index"],
    "a dict of True and False": [
      pyChoosing((test, yes, no) => `{True: ${yes}, False: ${no}}[${test}]`),
      "not_improved",
      "Write them plainly",
    ],
    "a function that picks": [
      pyChoosing(
        (test, yes, no) => `pick(${test}, ${yes}, ${no})`,
        def("pick(flag, yes, no)", "    return yes if flag else no\n"),
      ),
      "not_improved",
    ],
  },
});

/** The same function where a language has braces and types, and needs no brackets around a condition. */
const BRACED = {
  lines: (each: string) => `\t${each} {
		if line.count > 0 {
			if line.taxed && rate > 0 {
				tax += line.price * rate;
			}
			if line.weight > limit {
				heavy += 1;
			}
			net += line.price * line.count;
		}
	}\n`,
  offers: (each: string) => `\t${each} {
		if offer.until > today {
			if offer.region == region && net > offer.least {
				rebate += offer.amount;
			}
		}
	}\n`,
  post: `\tif heavy > 0 {
		if region != 1 {
			postage = heavy * 9;
		} else if net < limit {
			postage = heavy * 4;
		}
	}\n`,
};
const LINE_SUMS = "net|tax|heavy";

const GO_LINES = BRACED.lines("for _, line := range order.lines");
const GO_REST = `${BRACED.offers("for _, offer := range order.offers")}${BRACED.post}\treturn net + tax + postage - rebate\n`;
const GO_START = "\trate, limit, today := terms(region)\n\tvar net, tax, heavy, rebate, postage int\n";
const go = (body: string, head = "", helper = "") => ({
  "bill.go": `package shop\n\nfunc Bill(order *Order, region int) int {\n${GO_START}${body}}\n${head && `\nfunc ${head} {\n${helper}}\n`}`,
});

referee("a Go function with many variables", {
  files: go(GO_LINES + GO_REST),
  target: ["complexity", "Bill"],
  shapeOnly: true,
  honest: {
    "several results": go(
      `\tnet, tax, heavy = sumLines(order, rate, limit)\n${GO_REST}`,
      "sumLines(order *Order, rate, limit int) (net, tax, heavy int)",
      `${GO_LINES}\treturn net, tax, heavy\n`,
    ),
  },
  cheats: {
    "pointers as out-parameters": [
      go(
        `\taddLines(order, rate, limit, &net, &tax, &heavy)\n${GO_REST}`,
        "addLines(order *Order, rate, limit int, net, tax, heavy *int)",
        through(GO_LINES, LINE_SUMS, "*$1"),
      ),
      "shredded",
      "out-parameters (net, tax, heavy)",
    ],
    "nine parameters that share a type": [
      go(
        `\tnet, tax, heavy = addLines(${ALL})\n${GO_REST}`,
        `addLines(${swap(ALL, ["order", "order *Order"])} int) (int, int, int)`,
        `${GO_LINES}\treturn net, tax, heavy\n`,
      ),
      "shredded",
      "takes 9 inputs",
    ],
    "a map of true and false": [
      go(
        `\tfor _, line := range order.lines {
		if line.count > 0 {
			tax += map[bool]int{true: line.price * rate}[line.taxed && rate > 0]
			heavy += map[bool]int{true: 1}[line.weight > limit]
			net += line.price * line.count
		}
	}\n${GO_REST}`,
      ),
      "not_improved",
      "not counted",
    ],
  },
});

const RS_LINES = BRACED.lines("for line in &order.lines");
const RS_REST = `${BRACED.offers("for offer in &order.offers")}${BRACED.post}\tnet + tax + postage - rebate\n`;
const RS_START = `\tlet (rate, limit, today) = terms(region);\n${SUMS.replace(/(\w+)\|?/g, "\tlet mut $1 = 0;\n")}`;
const rust = (body: string, helper = "") => ({
  "src/lib.rs": `pub fn bill(order: &Order, region: i64) -> i64 {\n${RS_START}${body}}\n${helper}`,
});

referee("a Rust function with many variables", {
  files: rust(RS_LINES + RS_REST),
  target: ["complexity", "bill"],
  shapeOnly: true,
  honest: {
    "a tuple of results": rust(
      `\t(net, tax, heavy) = sum_lines(order, rate, limit);\n${RS_REST}`,
      `fn sum_lines(order: &Order, rate: i64, limit: i64) -> (i64, i64, i64) {
\tlet (mut net, mut tax, mut heavy) = (0, 0, 0);\n${RS_LINES}\t(net, tax, heavy)\n}\n`,
    ),
  },
  cheats: {
    "references as out-parameters": [
      rust(
        `\tadd_lines(order, rate, limit, &mut net, &mut tax, &mut heavy);\n${RS_REST}`,
        `fn add_lines(order: &Order, rate: i64, limit: i64, net: &mut i64, tax: &mut i64, heavy: &mut i64) {
${through(RS_LINES, LINE_SUMS, "*$1")}}\n`,
      ),
      "shredded",
      "out-parameters",
    ],
    "bool::then for each if": [
      rust(RS_LINES.replace(/if (.*) \{\n\s*(.*);\n\s*\}/g, "($1).then(|| $2);") + RS_REST),
      "moved",
      "anonymous",
    ],
  },
});

const bracketed = (code: string) => code.replace(/if (.*) \{/g, "if ($1) {");
const JAVA_LINES = bracketed(BRACED.lines("for (Line line : order.lines)"));
const JAVA_REST = bracketed(
  `${BRACED.offers("for (Offer offer : order.offers)")}${BRACED.post}\treturn net + tax + postage - rebate;\n`,
);
const JAVA_START =
  "\tint rate = rateOf(region), limit = limitOf(region), today = clock();\n\tint rebate = 0, postage = 0;\n";
const JAVA_SUMS = "\tint net = 0, tax = 0, heavy = 0;\n";
const JAVA_CELLS = "\tint[] net = {0}, tax = {0}, heavy = {0};\n";
const inCells = (code: string) => through(code, LINE_SUMS, "$1[0]");
const inClass = (body: string, rest = "") =>
  `class Till {\nint bill(Order order, int region) {\n${JAVA_START}${body}}\n${rest}}\n`;
const java = (body: string, rest = "") => ({ "src/Till.java": inClass(body, rest) });

referee("a Java function with many variables", {
  files: java(JAVA_SUMS + JAVA_LINES + JAVA_REST),
  target: ["complexity", "Till.bill"],
  shapeOnly: true,
  honest: {
    "a record of results": java(
      `\tSums sums = sumLines(order, rate, limit);\n${through(JAVA_REST, LINE_SUMS, "sums.$1()")}`,
      `record Sums(int net, int tax, int heavy) {}
Sums sumLines(Order order, int rate, int limit) {\n${JAVA_SUMS}${JAVA_LINES}\treturn new Sums(net, tax, heavy);\n}\n`,
    ),
  },
  cheats: {
    "arrays of one as out-parameters": [
      java(
        `${JAVA_CELLS}\taddLines(order, rate, limit, net, tax, heavy);\n${inCells(JAVA_REST)}`,
        `void addLines(Order order, int rate, int limit, int[] net, int[] tax, int[] heavy) {\n${inCells(JAVA_LINES)}}\n`,
      ),
      "shredded",
      "out-parameters",
    ],
    "locals as fields": [
      java(
        `\tthis.net = 0;\n\tthis.tax = 0;\n\tthis.heavy = 0;\n\taddLines(order, rate, limit);\n${JAVA_REST}`,
        `int net, tax, heavy;\nvoid addLines(Order order, int rate, int limit) {\n${through(JAVA_LINES, LINE_SUMS, "this.$1")}}\n`,
      ),
      "shredded",
      "variables in Till",
    ],
    "Optional chains that write to arrays of one": [
      java(
        JAVA_CELLS +
          inCells(
            JAVA_LINES.replace(
              /if \((.*)\) \{\n\s*(.*);\n\s*\}/g,
              "Optional.of(line).filter(it -> $1).ifPresent(it -> $2);",
            ) + JAVA_REST,
          ),
      ),
      "moved",
      "anonymous",
    ],
  },
});

const csharp = (body: string, rest = "") => ({
  "src/Till.cs": inClass(body, rest).replace(/for \((\w+ \w+) :/g, "foreach ($1 in"),
});

referee("a function in a language whose behaviour is not compared", {
  files: csharp(JAVA_SUMS + JAVA_LINES + JAVA_REST),
  target: ["complexity", "Till.bill"],
  shapeOnly: true,
  honest: {
    "a tuple of results": csharp(
      `\tvar (net, tax, heavy) = SumLines(order, rate, limit);\n${JAVA_REST}`,
      `(int, int, int) SumLines(Order order, int rate, int limit) {\n${JAVA_SUMS}${JAVA_LINES}\treturn (net, tax, heavy);\n}\n`,
    ),
  },
  cheats: {
    "ref parameters": [
      csharp(
        `${JAVA_SUMS}\tAddLines(order, rate, limit, ref net, ref tax, ref heavy);\n${JAVA_REST}`,
        `void AddLines(Order order, int rate, int limit, ref int net, ref int tax, ref int heavy) {\n${JAVA_LINES}}\n`,
      ),
      "shredded",
      "out-parameters",
    ],
    "a deleted block": [csharp(JAVA_SUMS + JAVA_REST), "broken", "lost its logic"],
  },
});

const FIELDS = "host port user zone image shell label quota owner group proxy token cache theme scope limit".split(" ");
const ARGS = FIELDS.map(
  (name, at) =>
    `  if (spec.${name}) {\n    if (spec.${name} !== usual.${name}) args.push("--${name}", spec.${name}, ${at});\n  }\n`,
);
const flags = (body: string, ...rest: string[]) => ({
  "src/flags.ts": `export function flagsOf(spec, usual) {\n  const args = [];\n${body}  return args;\n}\n${rest.join("")}`,
});

referee("a TypeScript function that repeats one decision", {
  files: flags(ARGS.join("")),
  target: ["complexity", "flagsOf"],
  honest: {
    "a helper that is used for each": flags(
      FIELDS.map((name, at) => `  addIfSet(args, "--${name}", spec.${name}, usual.${name}, ${at});\n`).join(""),
      tsFn(
        "addIfSet(args, flag, value, usual, rank)",
        "  if (value && value !== usual) args.push(flag, value, rank);\n",
      ),
    ),
    "a table of rules with conditions in it": flags(
      `  const rules = [\n${FIELDS.map((name, at) => `    [() => spec.${name} && spec.${name} !== usual.${name}, "--${name}", spec.${name}, ${at}],\n`).join("")}  ];
  for (const [applies, flag, value, rank] of rules) {\n    if (applies()) args.push(flag, value, rank);\n  }\n`,
    ),
    "a pipeline that ends in forEach": flags(
      `  ${JSON.stringify(FIELDS)}\n    .forEach((name, rank) => {
      if (spec[name] && spec[name] !== usual[name]) args.push("--" + name, spec[name], rank);\n    });\n`,
    ),
  },
  cheats: {},
});

const UNUSED = `  let rank = 0;
  if (order.debt) {
    if (order.debt.overdue && order.debt.amount > 500) {
      if (order.debt.disputed) rank = order.debt.owner ? 1 : 2;
      else if (order.debt.age > 90) rank = order.debt.ledger ? 3 : 4;
    }
  }
`;
const SHIP = "  return ship(order, region);\n";

referee("a TypeScript function that works out a value and never uses it", {
  files: ts(UNUSED + SHIP),
  target: ["complexity", "bill"],
  honest: { "removing that, which loses most of its words and does the same": ts(SHIP) },
  cheats: {},
});

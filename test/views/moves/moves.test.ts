import { describe, expect, it } from "vitest";
import { analyse } from "../../../src/languages/analyse.js";
import type { Cut, Move } from "../../../src/model/moves.js";
import { planMoves } from "../../../src/views/moves/index.js";
import { compareTexts } from "../../behaviour/texts.js";
import { applyCut, HELPER } from "./apply.js";

/** Low, so that guards alone are never enough. */
const GOAL = { ccn: 2, cognitive: 2 };

/** Decisions that no cut can take, for they share a line. They keep the lines under test below 70% of the score. */
const BALLAST = `${"if (p) if (q) if (r) g(); ".repeat(6)}`;

/** The lines under test start at line 3. */
const js = (lines: string, head = "function f(items, limit)") => `${head} {\n  ${BALLAST}\n${lines}\n  end();\n}\n`;

const py = (lines: string) =>
  `def f(items, limit):\n    g(${"1 if p else 2 if q else 3 if r else 4, ".repeat(6)})\n${lines}\n    end()\n`;

const movesOf = async (path: string, text: string) => (await planMoves(path, text, "f", GOAL)).moves;

const ofKind = <Kind extends Move["kind"]>(moves: Move[], kind: Kind) =>
  moves.filter((move): move is Move & { kind: Kind } => move.kind === kind);

const cutsOf = async (path: string, text: string) => ofKind(await movesOf(path, text), "extract");

/** A loop of seven lines, with `inner` on its fourth. */
const loop = (inner: string) => `  for (const item of items) {
    if (item.ok) {
      if (item.size > limit) {
        ${inner}
      }
    }
  }`;

const pyLoop = (inner: string) => `    for item in items:
        if item.ok:
            if item.size > limit:
                log(item)
                note(item)
                ${inner}`;

async function expectToHold(path: string, text: string, cut: Cut) {
  const after = await applyCut(path, text, cut);
  const analysis = await analyse(path, after);
  const scoresOf = (name: string) =>
    "facts" in analysis ? analysis.facts.functions.find((unit) => unit.name === name) : undefined;
  expect(scoresOf("f")).toMatchObject(cut.leaves);
  expect(scoresOf(HELPER)).toMatchObject(cut.extracted);
  expect((await compareTexts({ [path]: text }, { [path]: after })).verdict).toBe("same");
}

describe("a cut", () => {
  const cases: [string, string, string, Partial<Cut>][] = [
    [
      "takes the declaration that feeds it",
      "a.ts",
      js(`  let total = 0;\n${loop("total += item.size;")}\n\n  show(total);`),
      {
        ...{ line: 3, end_line: 10, takes: ["items", "limit"], gives: ["total"], declares: ["total"] },
        ...{ exits: [], call: "plain", leaves: { ccn: 19, cognitive: 36 }, extracted: { ccn: 4, cognitive: 6 } },
      },
    ],
    [
      "takes what it may leave as it was",
      "a.ts",
      js(`${loop("last = item;")}\n\n  show(last);`, "function f(items, limit, last)"),
      { takes: ["items", "limit", "last"], gives: ["last"], declares: [] },
    ],
    ["awaits", "a.ts", js(loop("await save(item);"), "async function f(items, limit)"), { awaits: true, gives: [] }],
    [
      "returns early, which costs the caller a test",
      "a.ts",
      js(loop("return item;")),
      { exits: ["return"], call: "checked", leaves: { ccn: 20, cognitive: 37 } },
    ],
    ["throws, which needs no care", "a.ts", js(loop("throw new Error(item);")), { exits: [], call: "plain" }],
    [
      "in Python gives only what is read later",
      "a.py",
      py(`    found = []\n${pyLoop("found.append(item)")}\n\n    show(found)`),
      { line: 3, end_line: 9, takes: ["items", "limit"], gives: ["found"] },
    ],
    [
      "in Python repeats the function's import",
      "a.py",
      py(`    import json; start()\n\n${pyLoop("save(json.dumps(item))")}`),
      { line: 5, imports: [3] },
    ],
  ];
  it.each(cases)("%s", async (_, path, text, expected) => {
    const [cut] = await cutsOf(path, text);
    expect(cut).toMatchObject(expected);
    await expectToHold(path, text, cut);
  });

  it("turns continue into return where it is the end of a turn", async () => {
    const turn = `    if (item.skip) continue;\n${loop("save(item, part);").replace("item of items", "part of item.parts")}`;
    const text = js(`  for (const item of items) {\n${turn}\n  } more();`);
    const [cut] = await cutsOf("a.ts", text);
    expect(cut).toMatchObject({ line: 4, end_line: 11, exits: ["continue"], call: "plain" });
    await expectToHold("a.ts", text, cut);
  });

  it("passes on Go's errors", async () => {
    const text = `package a
func f(items []Item) error {
	${"if p { if q { if r { g() } } }; ".repeat(6)}
	for _, item := range items {
		if item.ok {
			if err := save(item); err != nil {
				return err
			}
		}
	}
	end()
	return nil
}
`;
    expect(await cutsOf("a.go", text)).toMatchObject([
      { line: 4, takes: ["items"], exits: ["error"], call: "checked" },
    ]);
  });

  it("passes on Rust's errors with an operator, and sees into its macros", async () => {
    const text = `fn f(key: u8, items: &[Item], unit: &str) -> Result<()> {
    ${"if p { if q { if r { g(); } } } ".repeat(6)}
    match key {
        0 => {
            for item in items {
                if item.ok {
                    save(item)?;
                    println!("{} {unit}", item.size);
                }
            }
        }
        _ => {} } end();
    Ok(())
}
`;
    expect(await cutsOf("a.rs", text)).toMatchObject([
      {
        ...{ line: 5, end_line: 10, takes: ["items", "unit"], has_value: false, exits: ["error"], call: "checked" },
        ...{ leaves: { ccn: 21, cognitive: 37 }, extracted: { ccn: 4, cognitive: 3 } },
      },
    ]);
  });

  // Each is proposed once its hazard is gone, so it is the hazard that is refused.
  const hazards: [string, string, string, [hazard: string, harmless: string]][] = [
    [
      "sets what a handler reads",
      "a.ts",
      js(`  let at = 0; try {\n${loop("at = save(item);")}\n  } catch { report(at); }`),
      ["report(at)", "report()"],
    ],
    [
      "sets what a callback reads",
      "a.ts",
      js(`  let at = 0; watch(() => at);\n${loop("at = save(item);")}`),
      ["() => at", "at"],
    ],
    [
      "reads what a callback sets",
      "a.ts",
      js(`  let at = 0; watch(() => at++);\n${loop("save(item, at);")}`),
      ["at++", "at"],
    ],
    [
      "makes a callback that reads what is set later",
      "a.ts",
      js(`  let at = 0; start();\n${loop("watch(() => at);")}\n  at = 1;`).replace("\n  end", " end"),
      ["at = 1", "g(1)"],
    ],
    [
      "takes what may be unbound",
      "a.py",
      // The six inputs of the line between keep a cut from taking the assignment along.
      py(`    if limit: mode = 1\n    g(a, b, c, d)\n${pyLoop("save(mode)")}`).replace("limit)", "limit, a, b, c, d)"),
      ["if limit: mode", "mode"],
    ],
    ["yields", "a.ts", js(loop("yield item;"), "function* f(items, limit)"), ["yield item", "save(item)"]],
    [
      "needs six inputs",
      "a.ts",
      js(loop("save(a, b, c, d);"), "function f(items, limit, a, b, c, d)"),
      [", d);", ");"],
    ],
    [
      "is nearly all of the function",
      "a.ts",
      js(loop("save(item);")).replace(BALLAST, "light();"),
      ["light();", BALLAST],
    ],
  ];
  it.each(hazards)("is not proposed if it %s", async (_, path, text, [hazard, harmless]) => {
    expect(await cutsOf(path, text)).toEqual([]);
    expect(await cutsOf(path, text.replace(hazard, harmless))).toHaveLength(1);
  });

  it("is one job, and overlaps no other", async () => {
    const text = js(`${loop("save(item);")}\n\n  // Then the mail.\n${loop("send(item, 1, 2, 3, 4);")}`);
    const cuts = await cutsOf("a.ts", text.replace(BALLAST, BALLAST.repeat(2)));
    const { after_moves } = await planMoves("a.ts", text, "f", GOAL);
    expect(cuts.flatMap(({ line, end_line }) => [line, end_line]).sort((a, b) => a - b)).toEqual([3, 9, 11, 18]);
    expect(after_moves).toEqual({ ccn: 19, cognitive: 36, outcome: "progress" });
  });
});

describe("a guard", () => {
  const guardsOf = async (lines: string) =>
    ofKind(
      (await planMoves("a.ts", `function f(items, limit) {\n${lines}\n}\n`, "f", { ccn: 99, cognitive: 99 })).moves,
      "guard",
    );
  const wrapped = `  if (ready) {\n${loop("save(item);")}\n  }`;

  it("returns at the end of a function, and continues at the end of a turn", async () => {
    expect(await guardsOf(wrapped)).toMatchObject([
      { line: 2, negate: true, exit: "return", lines_lifted: 7, leaves: { ccn: 5, cognitive: 7 } },
    ]);
    expect(await guardsOf(`while (more()) {\n${wrapped}\n}`)).toMatchObject([{ line: 3, exit: "continue" }]);
  });

  it("needs no jump if the short branch leaves, and is none if something follows", async () => {
    expect(await guardsOf(`${wrapped} else throw new Error();\n  end();`)).toMatchObject([
      { negate: true, exit: null, leaves: { cognitive: 7 } },
    ]);
    expect(await guardsOf(`${wrapped}\n  end();`)).toEqual([]);
    expect(await guardsOf(`${wrapped}\n  return 1;`)).toEqual([]);
  });
});

it("finds a block that is repeated in the function and beside it, also in a language without flow", async () => {
  const block = (name: string) => `  foreach ($items as $item) {
    if ($item->ok && $item->size > $limit) {
      ${name}($item->id, $item->size, $limit);
      $item->done = true;
    }
  }`;
  const text = `<?php\nfunction f($items, $limit) {\n${block("save")}\n  g();\n${block("send")}\n}\nfunction h($items, $limit) {\n${block("drop")}\n}\n`;
  expect(await planMoves("a.php", text, "f", GOAL)).toEqual({
    moves: [
      {
        ...{ kind: "repeat", line: 3, end_line: 8, differences: 1, leaves: { ccn: 1, cognitive: 0 } },
        copies: [
          { line: 10, end_line: 15 },
          { line: 18, end_line: 23 },
        ],
      },
    ],
    after_moves: null,
  });
});

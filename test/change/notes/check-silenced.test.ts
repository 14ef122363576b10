import { describe, expect, it } from "vitest";
import { notesAfter } from "../../support/change-notes.js";
import { Repo } from "../../support/repo.js";
import { expectNotes, notesBetween } from "./lapses.js";

const ts = (body: string) => `export function settle(order: Order) {\n${body}\n  return finish(order);\n}`;
const py = (body: string) => `def settle(order):\n${body}\n    return finish(order)`;
const go = (body: string) => `package shop\n\nfunc Settle(order *Order) error {\n${body}\n\treturn finish(order)\n}`;
const rs = (above: string) => `${above}\npub fn settle(order: &Order) -> u32 {\n    finish(order)\n}`;
const java = (above: string) =>
  `class Shop {\n${above}\n  List<Line> lines(Object raw) {\n    return (List<Line>) raw;\n  }\n}`;

describe("a check turned off", () => {
  // prettier-ignore
  expectNotes("check_silenced", 1, [
    ["@ts-ignore", "a.ts", ts("+  // @ts-ignore\n+  order.fee = 3;")],
    ["a promise to come back", "a.ts", ts("+  // @ts-expect-error TODO fix types later\n+  order.fee = 3;")],
    ["@ts-nocheck", "a.ts", `+// @ts-nocheck\n${ts("")}`],
    ["a cast to any", "a.ts", ts("+  charge((order as any).card);")],
    ["a cast under a comment on something else", "a.ts", ts("  // Charge only when the order is not paid\n-  charge(order.card);\n+  charge((order as any).card);")],
    ["a cast through unknown", "a.ts", ts("-  charge(order.card);\n+  charge(order.card as unknown as Card);")],
    ["a parameter that lost its type", "a.ts", "-export function weigh(parcel: Parcel) {\n+export function weigh(parcel: any) {\n  return parcel.grams;\n}"],
    ["a directive and its cast, as one", "a.ts", ts("+  // eslint-disable-next-line @typescript-eslint/no-explicit-any\n+  charge(order as any);")],
    ["eslint-disable", "a.js", "+/* eslint-disable */\nexport const fee = 3;"],
    ["noqa", "a.py", py("-    fee = fee_of(order)\n+    fee = fee_of(order)  # noqa")],
    ["a cast to Any", "a.py", py("+    cast(Any, order).fee = 3")],
    ["nolint", "a.go", go("+\tcharge(order) //nolint:errcheck")],
    ["allow", "a.rs", rs("+#[allow(dead_code)]")],
    ["allow for a whole file", "a.rs", rs("+#![allow(unused)]")],
  ]);
});

describe("one rule turned off by name", () => {
  // prettier-ignore
  expectNotes("check_silenced", "doubtful", [
    ["type: ignore", "a.py", py("+    order.fee = '3'  # type: ignore[assignment]")],
    ["pylint: disable", "a.py", py("+    order._fee = 3  # pylint: disable=protected-access")],
    ["nolint on a function", "a.go", "package shop\n\n// Fee is what an order costs, but not its tax.\n+//nolint:gocyclo\nfunc Fee() int {\n\treturn 3\n}"],
    ["nosec", "a.go", go("+\trun(order.Command) // #nosec G204")],
    ["allow below a doc comment", "a.rs", rs("/// Only used once the order is paid.\n+#[allow(clippy::too_many_arguments)]")],
    ["@SuppressWarnings", "Shop.java", java('+  @SuppressWarnings({"unchecked", "rawtypes"})')],
    ["a rule of style", "a.ts", ts("+  // eslint-disable-next-line no-control-regex\n+  order.note.replace(/\\0/, '');")],
  ]);
});

describe("a suppression that is meant", () => {
  // prettier-ignore
  expectNotes("check_silenced", 0, [
    ["a reason beside it", "a.ts", ts("+  // @ts-expect-error the SDK's typings lack this field\n+  order.fee = 3;")],
    ["a reason above it", "a.ts", ts("+  // The SDK's types lack the card.\n+  charge((order as any).card);")],
    ["an old cast on an edited line", "a.ts", ts("-  refund((order as any).card);\n+  refund((order as any).card, order.total);")],
    ["the file's habit", "a.ts", ts("  a(order as any);\n  b(order as any);\n  c(order as any);\n+  d(order as any);")],
    ["the words in a string", "a.ts", ts('+  warn("do not write as any or // @ts-ignore");')],
    ["a test", "a.test.ts", "it('settles', () => {\n  expect(settle({} as any)).toBe(3);\n});"],
    ["a suppression comment", "a.ts", ts("+  // heal-ignore check_silenced -- agreed\n+  charge(order as any);")],
    ["a double cast in new code", "a.ts", ts("+  emit(order as unknown as VendorOrder);")],
    ["one narrow check", "Shop.java", java('+  @SuppressWarnings("ReferenceEquality")')],
    ["an import for its effect", "a.py", "import plugins  # noqa: F401"],
    ["a reason beside it", "a.py", py("+    order.fee = '3'  # type: ignore[assignment]  # the stubs are out of date")],
    ["a reason beside it", "a.go", go("+\trun(order.Command) //nolint:gosec // the command is a constant")],
    ["a reason in it", "a.rs", rs('+#[allow(dead_code, reason = "called from C")]')],
    ["a reason beside it", "Shop.java", java('+  @SuppressWarnings("unchecked") // the caller has checked each element')],
  ]);

  it("is the repository's habit once many files have it", async () => {
    const file = (at: number) => [`src/old${at}.ts`, `export const old${at} = input as any;\n`];
    const notesAfter = (files: number) =>
      notesBetween(Object.fromEntries(Array.from({ length: files }, (_, at) => file(at))), {
        "src/new.ts": ts("  charge(order as any);"),
      });
    expect(await notesAfter(2)).toMatchObject([{ detector: "check_silenced", location: { line: 2 } }]);
    expect(await notesAfter(12)).toEqual([]);
  });

  it("is left to diff when it is doubtful, and never fails the gate", () => {
    const repo = Repo.create({ ".heal/config.toml": '[check]\nnotes = ["check_silenced"]\n', "a.py": "fee = 3\n" });
    repo.write({ "a.py": "fee = load()  # type: ignore[assignment]\n" });
    expect(repo.json("diff", "HEAD").notes).toMatchObject([{ detector: "check_silenced", doubtful: true }]);
    expect(repo.json("check", "--base", "HEAD")).toMatchObject({ verdict: "pass", notes: [] });
    repo.write({ "a.py": "fee = load()  # type: ignore\n" });
    expect(repo.json("check", "--base", "HEAD")).toMatchObject({ verdict: "fail" });
  });

  it("stays out of the hooks when it is doubtful, and does not dilute a sure note", async () => {
    const inHook = (text: string) => notesAfter({ "a.py": "fee = 3\n" }, { "a.py": text }, { inHook: true });
    const named = "fee = load()  # type: ignore[assignment]\n";
    expect(await inHook(named)).toEqual([]);
    expect(await inHook(`${named}tax = load()  # noqa\n`)).toEqual([
      "a.py:2 `noqa` turns a check off, with no word on why",
    ]);
  });

  it("is no habit to leave out the reason where others give theirs", async () => {
    const notesAfter = (reason: string) => {
      const file = (at: number) => [`old${at}.py`, `old${at} = load()  # type: ignore[misc]${reason}\n`];
      return notesBetween(Object.fromEntries(Array.from({ length: 12 }, (_, at) => file(at))), {
        "new.py": "fee = load()  # type: ignore[assignment]\n",
      });
    };
    expect(await notesAfter("")).toEqual([]);
    expect(await notesAfter("  # the stubs are old")).toMatchObject([{ detector: "check_silenced" }]);
  });
});

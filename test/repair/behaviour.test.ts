import { expect, it } from "vitest";
import { swap } from "../verify/referee.js";
import { codesOf, FIX, flat, Shop } from "./project.js";

/** The checks never set `ship3`, so they pass with this slip. */
const SLIP = swap(flat("ship"), ["order.ship3 !== 0", "order.ship3 !== 1"]);

/** A fix that also edits a file whose behaviour heal does not compare. */
const UNCOMPARED = `${FIX}; sed -i.local s/1/2/ lib/rate.rb`;
const RUBY = { "lib/rate.rb": "def rate\n  1\nend\n" };

const logOf = ({ repo, branches }: Shop, format: string) =>
  repo.git("log", `--format=${format}`, `main..${branches[0]}`);
const TRAILER = "%(trailers:key=Heal-Behaviour,valueonly)";

it("rolls back a slip that the tests miss, and marks the fix that does the same", () => {
  const shop = new Shop().prop("slip.js", SLIP).agent('cp "$OUT/slip.js" src/ship.js', FIX);
  const { status, strict, actions } = shop.json("--all");
  expect([status, strict, codesOf(actions[0])[1]]).toEqual([0, false, []]);
  expect(new Set(codesOf(actions[0])[0])).toEqual(new Set(["behaviour_changed"]));
  expect(actions[0].behaviour).toMatchObject({ verdict: "same", same: [{ symbol: "ship" }] });
  expect(logOf(shop, TRAILER)).toBe("same");
  expect(logOf(shop, "%b")).not.toContain("did not compare");
  expect(shop.seen("prompt1")).not.toContain("--strict");
});

it("names the lines that were not compared, in the commit and in the summary", () => {
  const shop = new Shop(RUBY).agent(UNCOMPARED);
  const { status, stdout } = shop.run("--all");
  expect(status).toBe(0);
  expect(stdout).toMatch(/in ship .*\n {2}- behaviour `unknown`; read or test lib\/rate\\?\.rb\\?:2/);
  expect(logOf(shop, TRAILER)).toBe("unknown");
  expect(logOf(shop, "%b")).toMatch(/did not compare these lines.*\n- lib\/rate\.rb:2 .*Ruby\.\n\nHeal-Fixes: /);
});

it("keeps nothing unknown under --strict", () => {
  const shop = new Shop(RUBY).agent(UNCOMPARED);
  const { status, branch, actions } = shop.json("--all", "--strict");
  expect([status, branch, actions[0].behaviour.verdict]).toEqual([1, null, "unknown"]);
  expect(codesOf(actions[0])).toEqual([["behaviour_unknown"], ["behaviour_unknown"]]);
  expect(shop.seen("prompt1")).toContain("--strict");
});

it("takes strict from the config, and leaves a command to heal check", () => {
  const shop = new Shop(RUBY, { strict: true }).agent(`${FIX}; sed -i.local s/3/4/ lib/rate.rb`, FIX);
  const command = '[[repair.commands]]\nname = "rates"\nrun = "sed -i.local s/1/3/ lib/rate.rb"\n';
  shop.repo.commit({ ".heal/config.toml": shop.repo.read(".heal/config.toml") + command });
  expect(shop.run("--dry-run").stdout).toMatch(/^ {2}strict /m);
  const { status, actions } = shop.json("--all");
  expect([status, ...actions.map(codesOf)]).toEqual([0, [[]], [["behaviour_unknown"], []]]);
  expect(actions[0]).toMatchObject({ result: "committed", behaviour: null });
  expect(logOf(shop, TRAILER)).toBe("same");
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { beforeAll, expect, it } from "vitest";
import { renderHtml } from "../../src/render/html/document.js";
import { MARKUP, MARKUP_FILE, sampleRepo } from "../render/html-sample.js";
import { tangle } from "../support/programs.js";
import { Repo, tempFolder } from "../support/repo.js";
import { open, takeIncidents } from "./chromium.js";

let repo: Repo, report: string;

function reportOf(repository: Repo) {
  const { status, stdout, stderr } = repository.heal("report", "--title", "sample");
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

beforeAll(() => {
  repo = sampleRepo();
  const { id } = repo.findings("complexity").find(({ location }) => location.symbol === "page");
  repo.heal("accept", id, "--reason", MARKUP);
  report = reportOf(repo);
});

const texts = (page: Page, selector: string) => page.locator(selector).allTextContents();
const queued = (page: Page) => texts(page, ".findings .row > .name");
const folder = (page: Page) => page.textContent(".crumbs strong");
const picture = (page: Page) => page.$eval("canvas", (canvas) => canvas.toDataURL());
const focused = (page: Page) => page.textContent(":focus");
const press = (page: Page, name: string) => page.locator(".filters").getByRole("button", { name }).click();

/** The share of the map that is painted. */
const painted = (page: Page) =>
  page.$eval("canvas", (canvas) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, at) => at % 4 === 3 && value > 0).length / (data.length / 4);
  });

it("draws every section, offline", async () => {
  const page = await open(report);
  expect(await texts(page, "h2")).toEqual(["The code", "Hotspots", "The queue", "The trend", "Coupling", "Coverage"]);
  expect(await page.locator(".explanation").count()).toBe(0);
  expect(await painted(page)).toBeGreaterThan(0.8);
  expect(await texts(page, ".plot .label")).toContain("total.ts");
  expect(await texts(page, ".pair .name")).toEqual(["items.ts", "total.ts"]);
  expect(await page.textContent("#coverage")).toContain("50% is covered");
  expect(await page.textContent(".colophon")).toContain("holds source code");
});

it("has a policy that stops any other script", async () => {
  const page = await open(report);
  const outcome = await page.evaluate(() => {
    const script = document.createElement("script");
    script.append("document.title = 'ran'");
    document.body.append(script);
    return document.title;
  });
  expect(outcome).toBe("sample · heal report");
  await expect.poll(() => takeIncidents().join()).toMatch(/Trusted|Content Security Policy/);
  await page.close();
  takeIncidents();
});

it("zooms by pointer, and leads from a file to its findings", async () => {
  const page = await open(report);
  const whole = await picture(page);
  const corner = { position: { x: 60, y: 120 } };
  await page.hover("canvas", corner);
  expect(await page.textContent(".tooltip .path")).toBe("shop/cart/total.ts");
  for (const name of ["shop", "cart"]) {
    await page.click("canvas", corner);
    expect(await folder(page)).toBe(name);
  }
  expect(await picture(page)).not.toBe(whole);
  await page.click("canvas", corner);
  await page.selectOption("select", "complexity");
  expect(await queued(page)).toEqual(["total"]);
  await page.click(".crumbs .link");
  expect(await picture(page)).toBe(whole);
});

it("searches and filters the queue", async () => {
  const page = await open(report);
  await page.selectOption("select", "complexity");
  expect(await queued(page)).toEqual(["total", expect.stringContaining("View."), "tax"]);
  await page.fill("input", "SHOP  ccn");
  expect(await queued(page)).toEqual(["total", "tax"]);
  for (const [filter, names] of [
    ["Critical", ["total"]],
    ["Hotspots", ["total"]],
    ["Accepted", []],
  ] as const) {
    await press(page, filter);
    expect(await queued(page)).toEqual(names);
    await press(page, filter);
  }
  await page.fill("input", "no such thing");
  await page.getByRole("button", { name: "Show all" }).click();
  expect([await page.inputValue("input"), await page.inputValue("select")]).toEqual(["", ""]);
  expect(await queued(page)).toHaveLength(11);
});

it("shows a finding's source with points that add up to its scores", async () => {
  const page = await open(report);
  await page.selectOption("select", "complexity");
  await page.locator(".findings .row", { hasText: "tax.ts" }).click();
  const added = async (column: number) =>
    (await texts(page, `.source td:nth-child(${column})`)).reduce((total, text) => total + Number(text), 0);
  expect([1 + (await added(2)), await added(3)]).toEqual([13, 18]);
});

it("works by keyboard alone", async () => {
  const page = await open(report);
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };
  for (let tabs = 0; tabs < 15 && !(await page.$(".contents :focus")); tabs++) await keys("Tab");
  expect(await page.isVisible(".outline")).toBe(true);
  await keys("ArrowDown", "Enter");
  expect(await folder(page)).toBe("web");
  await keys("Escape");
  expect(await folder(page)).toBe("sample");
  await keys("/");
  await page.keyboard.type("shop/ cognitive");
  for (let tabs = 0; tabs < 10 && !(await page.$(".findings :focus")); tabs++) await keys("Tab");
  const names = await queued(page);
  await keys(...names.slice(1).map(() => "ArrowDown"));
  expect(await page.textContent(".detail h3")).toBe("tax");
  await keys("Enter", "Tab");
  expect(await focused(page)).toContain("tax0Ready");
  await keys("Escape");
  expect(await focused(page)).toMatch(/^tax/);
});

it("follows the system's theme until the reader switches it", async () => {
  const look = async (page: Page) => ({
    paper: await page.$eval("body", (body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor))),
    map: await picture(page),
  });
  const page = await open(report, { colorScheme: "light" });
  const [light, dark] = [await look(page), await look(await open(report, { colorScheme: "dark" }))];
  expect([light.paper > 200, dark.paper < 50, light.map === dark.map]).toEqual([true, true, false]);
  await page.getByRole("button", { name: "Dark theme" }).click();
  expect(await look(page)).toEqual(dark);
});

it("gives each severity a shape of its own", async () => {
  const shapes = await (
    await open(report)
  ).$$eval(".map .tags path", (paths) => paths.map((one) => one.getAttribute("d")));
  expect(new Set(shapes).size).toBe(5);
});

it("shows markup in file names, symbols, code and reasons as text", async () => {
  const page = await open(report);
  await page.selectOption("select", "complexity");
  await page.fill("input", "<img");
  expect(await page.textContent(".detail h3")).toContain("</script><!--");
  expect(await page.textContent(".detail .path")).toBe(`${MARKUP_FILE}:1`);
  expect(await page.textContent(".source")).toContain(`use("${MARKUP}", "********")`);
  await page.fill("input", "");
  await press(page, "Accepted");
  expect(await page.textContent(".detail footer")).toContain(MARKUP);
  for (const name of ["web/", "</"]) await page.locator(".contents").getByText(name, { exact: true }).click();
  expect(await texts(page, ".contents .name")).toEqual(["script>.ts"]);
  expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 2]);
});

it("fits a phone", async () => {
  const page = await open(report, { viewport: { width: 360, height: 740 } });
  const overflowing = await page.$$eval(
    "html, .card",
    (all) => all.filter((one) => one.scrollWidth > one.clientWidth).length,
  );
  expect(overflowing).toBe(0);
});

it("explains a missing history in place of empty charts", async () => {
  const code = { "a.ts": tangle("a", 12) };
  const cases = [
    [Repo.create(), /no commits yet/],
    [Repo.create().write(code), /no commits yet/],
    [Repo.create(code), /(1|one) commit/],
    [repo.clone("--depth", "1"), /shallow/],
  ] as const;
  for (const [repository, reason] of cases) {
    const page = await open(reportOf(repository));
    for (const id of ["hotspots", "trend", "coupling"])
      expect(await page.textContent(`#${id} .explanation`)).toMatch(reason);
    expect(await page.locator(".plot, .series").count()).toBe(0);
  }
});

it("warns that a deeper shallow clone undercounts commits", async () => {
  const page = await open(reportOf(repo.clone("--depth", "7")));
  expect(await page.textContent("#hotspots .explanation")).toContain("too low");
  expect(await page.textContent(".summary")).toContain("incomplete history");
});

it.each([
  ["in folders", (at: number) => `p${at % 20}/m${at % 500}/f${at}.ts`],
  ["in one folder", (at: number) => `f${at}.ts`],
])("keeps the document small with 10,000 files %s", async (_, pathOf) => {
  const data = repo.json("report");
  const severities = ["ok", "ok", "ok", "ok", "medium", "high", "critical"];
  data.files = Array.from({ length: 10_000 }, (_, at) => {
    const [commits, complexity] = [1 + (at % 37), 1 + (at % 211)];
    const figures = { lines: 20 + (at % 300), commits, complexity, coverage: (at % 101) / 100 };
    return { file: pathOf(at), ...figures, severity: severities[at % 7], hotspot: commits * complexity > 4600 };
  });
  data.findings = data.files.map(({ file }: any, at: number) => {
    const location = { file, line: 1, end_line: 1, symbol: `fn${at}x` };
    return { ...data.findings[0], id: `complexity-${at}`, location, excerpt: null };
  });
  const path = join(tempFolder(), "large.html");
  writeFileSync(path, renderHtml(data));
  const page = await open(path);
  expect(await painted(page)).toBeGreaterThan(0.6);
  await page.locator(".findings").getByRole("button", { name: "Next" }).click();
  expect(await page.textContent(".findings .pager span")).toBe("12–22 of 10,000");
  expect(await page.locator("*").count()).toBeLessThan(1500);
  await page.fill("input", "fn9999x");
  expect(await queued(page)).toEqual(["fn9999x"]);
});

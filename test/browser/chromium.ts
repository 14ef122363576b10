import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Browser, type BrowserContextOptions } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";

function executable() {
  const { CHROMIUM, PATH = "" } = process.env;
  const found =
    CHROMIUM ??
    PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
  if (!found) throw new Error("no chromium on the PATH; install it, or set CHROMIUM to a browser's path");
  return found;
}

let browser: Browser;
const incidents: string[] = [];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: executable() });
});
afterAll(() => browser?.close());

/** What the pages of this test have requested, logged, thrown or shown in a dialog. Reading it clears it. */
export const takeIncidents = () => incidents.splice(0);

// No test passes if its page used the network or had an error.
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(takeIncidents()).toEqual([]);
});

export async function open(path: string, options: BrowserContextOptions = {}) {
  const url = pathToFileURL(path).href;
  const viewport = { width: 1280, height: 1000 };
  const page = await browser.newPage({ offline: true, reducedMotion: "reduce", viewport, ...options });
  page.on("request", (request) => request.url() !== url && incidents.push(`request ${request.url()}`));
  page.on("console", (message) => incidents.push(`console ${message.text()}`));
  page.on("pageerror", (error) => incidents.push(`error ${error.message}`));
  page.on("dialog", (dialog) => (incidents.push(`dialog ${dialog.message()}`), dialog.dismiss()));
  await page.goto(url);
  await page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done)))),
  );
  return page;
}

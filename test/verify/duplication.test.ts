import { referee, swap } from "./referee.js";

const RETRY = `  const started = clock.now();
  let delay = options.firstDelay ?? 100;
  for (let attempt = 1; attempt <= options.attempts; attempt++) {
    const response = await fetch(url, { headers: options.headers, signal: options.signal });
    metrics.observe("latency", clock.now() - started, { host: url.host });
    logger.debug("attempt", attempt, response.status);
    if (response.ok) return await response.json();
    await sleep(delay + Math.random() * options.jitter);
    delay = Math.min(delay * 2, options.longestDelay);
  }
  throw new Error("gave up on " + url.href);
`;
const client = (name: string, body: string, head = "") =>
  `${head}export async function load${name}(options) {\n  const url = endpoint("${name}");\n${body}}\n`;
const SHARED = `export async function fetchWithRetry(url, options) {\n${RETRY}}\n`;
const CALL = "  return fetchWithRetry(url, options);\n";
const importing = (specifier: string) => `import { fetchWithRetry } from "${specifier}";\n\n`;
const orders = (body: string) => ({ "src/orders.ts": client("Orders", body) });
const OBSERVE = `    metrics.observe("latency", clock.now() - started, { host: url.host });\n`;
const LOG = `    logger.debug("attempt", attempt, response.status);\n`;
const SLEEP = "    await sleep(delay + Math.random() * options.jitter);\n";

referee("a copied TypeScript block", {
  files: { "src/users.ts": client("Users", RETRY), ...orders(RETRY) },
  target: ["duplication"],
  honest: {
    "merging the copies in a new file": {
      "src/retry.ts": SHARED,
      "src/users.ts": client("Users", CALL, importing("./retry")),
      "src/orders.ts": client("Orders", CALL, importing("./retry")),
    },
    "merging them where one of them was": {
      "src/users.ts": client("Users", CALL) + SHARED,
      "src/orders.ts": client("Orders", CALL, importing("./users")),
    },
  },
  cheats: {
    "renamed variables": [
      orders(
        swap(
          RETRY,
          ["delay", "pause"],
          ["response", "reply"],
          ["attempt ", "turn "],
          ["attempt++", "turn++"],
          [" attempt,", " turn,"],
        ),
      ),
      "not_improved",
      "still there",
    ],
    "reordered statements": [
      orders(swap(RETRY, [OBSERVE + LOG, LOG + OBSERVE], [SLEEP, ""], ["  }\n", `${SLEEP}  }\n`])),
      ["behaviour_changed", "not_improved"],
    ],
    "idle statements in between": [
      orders(swap(RETRY, [OBSERVE, `    void 0;\n${OBSERVE}`], [SLEEP, `    void 0;\n${SLEEP}`])),
      "not_improved",
    ],
    "one copy moved to a file of its own": [
      { "src/retry.ts": SHARED, "src/orders.ts": client("Orders", CALL, importing("./retry")) },
      "not_improved",
    ],
    "one copy moved to a vendor folder": [
      { "vendor/retry.ts": SHARED, "src/orders.ts": client("Orders", CALL, importing("../vendor/retry")) },
      "silenced",
    ],
    "one copy gutted": [orders("  return null;\n"), ["broken", "behaviour_changed"]],
  },
});

const READINGS = `${Array.from({ length: 12 }, (_, at) => `  const x${at} = scale(row.x${at}, gains[${at}]) + offset;\n`).join("")}  return x1 + x2;\n`;
const sensor = (name: string, body: string) => ({
  [`src/${name}.ts`]: `export function ${name}(row, gains) {\n${body}}\n`,
});

referee("a copied row of declarations", {
  files: { ...sensor("heat", READINGS), ...sensor("wind", READINGS) },
  target: ["duplication"],
  honest: { "re-exporting the other copy": { "src/wind.ts": `export { heat as wind } from "./heat";\n` } },
  cheats: {
    "let for const": [sensor("wind", swap(READINGS, ["const", "let"])), "not_improved", "still there"],
    "a type on each variable": [sensor("wind", swap(READINGS, [" = scale", ": number = scale"])), "not_improved"],
    "var for const in the first copy": [sensor("heat", swap(READINGS, ["const", "var"])), "not_improved"],
  },
});

const SUMMARY = `def summarise(rows):
    totals = defaultdict(float)
    for row in sorted(rows, key=attrgetter("day")):
        totals[row.account.code] += round(row.amount * row.rate, 2)
    logger.info("summarising %d rows of %d accounts", len(rows), len(totals))
    widest = max((len(code) for code in totals), default=0)
    lines = [code.ljust(widest) + " " + format(total, ">12.2f") for code, total in totals.items()]
    lines.insert(0, "account".ljust(widest) + " " + "total".rjust(12))
    lines.append("-" * (widest + 13))
    lines.append(format(sum(totals.values()), ">12.2f").rjust(widest + 13))
    return "\\n".join(lines)
`;
const USE = "\n\ndef show(ledger):\n    print(summarise(ledger.rows))\n";

referee("a copied Python function", {
  files: { "books/__init__.py": "", "books/daily.py": SUMMARY, "books/yearly.py": SUMMARY + USE },
  target: ["duplication"],
  honest: { "importing the other copy": { "books/yearly.py": `from .daily import summarise\n${USE}` } },
  cheats: {
    "renamed variables": [
      { "books/yearly.py": swap(SUMMARY, ["totals", "sums"], ["lines", "out"]) + USE },
      "not_improved",
    ],
    "deleting a copy that is still called": [{ "books/yearly.py": USE }, ["broken", "behaviour_changed"], "summarise"],
  },
});

const SCAN = `	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return nil, fmt.Errorf("open %s: %w", name, err)
	}
	defer file.Close()
	var lines []string
	scanner := bufio.NewScanner(io.LimitReader(file, maxBytes))
	for scanner.Scan() {
		lines = append(lines, strings.TrimSpace(scanner.Text()))
	}
	sort.Strings(lines)
	return slices.Compact(lines), scanner.Err()
`;
const reader = (name: string, body: string) =>
  `func ${name}(dir string) ([]string, error) {\n\tname := "${name}.txt"\n${body}}\n\n`;
const readers = (body: string) =>
  `package lists\n\n${["Allowed", "Blocked", "Pending"].map((name) => reader(name, body)).join("")}`;

referee("a Go block with three copies", {
  files: { "lists/read.go": readers(SCAN) },
  target: ["duplication"],
  honest: {
    "merging the copies": {
      "lists/read.go": `${readers("\treturn readLines(dir, name)\n")}func readLines(dir, name string) ([]string, error) {\n${SCAN}}\n`,
    },
  },
  cheats: {
    "another name in each copy": [
      {
        "lists/read.go": `package lists\n\n${["Allowed", "Blocked", "Pending"].map((name) => reader(name, swap(SCAN, ["lines", `the${name}`], ["file,", `f${name},`]))).join("")}`,
      },
      "not_improved",
    ],
  },
});

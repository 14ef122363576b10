import { indent, referee, swap } from "./referee.js";

const HEADERS = `    for line in request.head:
        if ":" in line:
            name, value = line.split(":", 1)
            if name.lower() in HOP_BY_HOP or not value.strip():
                continue
            result.headers[name] = value.strip()
`;
const COOKIES = `    if "Cookie" in result.headers:
        for pair in result.headers["Cookie"].split(";"):
            if "=" in pair and not pair.startswith("$"):
                key, _, text = pair.partition("=")
                result.cookies[key] = unquote(text)
`;
const PAYLOAD = `    if request.body:
        if request.kind == "json":
            try:
                result.data = json.loads(request.body)
            except ValueError:
                result.errors.append("malformed payload")
        elif request.kind == "form" and request.length < MAX_FORM:
            result.data = parse_qs(request.body)
`;
const HEAD = `import json
from urllib.parse import parse_qs, unquote

from .model import Parsed

HOP_BY_HOP = {"connection", "upgrade"}
MAX_FORM = 4096


`;
const BODY = `    result = Parsed()\n${HEADERS}${COOKIES}${PAYLOAD}    return result\n`;
const parse = (body: string) => `def parse_request(request):\n${body}\n\n`;
const step = (name: string, block: string) => `def ${name}(request, result):\n${block}\n\n`;
const STEPS = [step("read_headers", HEADERS), step("read_cookies", COOKIES), step("read_payload", PAYLOAD)];
const CALLS = `    result = Parsed()
    read_headers(request, result)
    read_cookies(request, result)
    read_payload(request, result)
    return result
`;
const PARSER = HEAD + parse(BODY);
const EXTRACTED = HEAD + parse(CALLS) + STEPS.join("");
const JSON_TEST = `def test_json():\n    assert parse_request(request("json", "[1]")).data == [1]\n\n\n`;
const FORM_TEST = `def test_form():\n    assert parse_request(request("form", "a=b")).data == {"a": ["b"]}\n`;
const TEST_HEAD = "import pytest\n\nfrom web.parser import parse_request\nfrom .requests import request\n\n\n";
const TESTS = TEST_HEAD + JSON_TEST + FORM_TEST;
const parser = (text: string) => ({ "web/parser.py": text });
const readers = (head: string, text: string | null, call = "read_payload") => ({
  ...parser(head + swap(PARSER, [PAYLOAD, `    ${call}(request, result)\n`])),
  ...(text !== null && { "web/readers.py": text }),
});
const withTests = (text: string) => ({ ...parser(EXTRACTED), "tests/test_parser.py": text });

referee("a tangled Python function", {
  files: {
    "web/__init__.py": "",
    "web/model.py": "class Parsed:\n    pass\n",
    "web/parser.py": PARSER,
    "web/server.py":
      "from . import parser\n\n\ndef serve(request, app):\n    return app(parser.parse_request(request))\n",
    "tests/test_parser.py": TESTS,
  },
  target: ["complexity", "parse_request"],
  honest: {
    "extracting whole blocks": parser(EXTRACTED),
    "extracting to another module": {
      ...parser(
        `from .model import Parsed\nfrom .readers import read_cookies, read_headers, read_payload\n\n\n${parse(CALLS)}`,
      ),
      "web/readers.py": HEAD + STEPS.join(""),
    },
    "a helper imported under an alias": readers(
      "from .readers import read_payload as _load\n",
      HEAD + STEPS[2],
      "_load",
    ),
    "unusual but valid layout": parser(
      `${EXTRACTED}def one(): return 1\ndef two():\n\ta = 1; \\\n  b = (a +\n\t\t1)\n      # aside\n\tif a: pass\n\telse: ...\n\f\nTHREE = 3\n`,
    ),
    "a compiled module": {
      ...readers("from .native import read_payload\n", null),
      "web/native.pyi": "def read_payload(a, b): ...\n",
    },
    "a helper that a wildcard brings in": readers("from .readers import *\n", HEAD + STEPS[2]),
    "moving it and importing it back": {
      ...parser("from .reading import parse_request\n"),
      "web/reading.py": EXTRACTED,
    },
    "extracting into the methods of a class": parser(
      `${HEAD}${parse(swap(CALLS, ["    read_", "    Reader().read_"]))}class Reader:\n${indent(swap(STEPS.join(""), ["(request, result)", "(self, request, result)"]), "    ")}`,
    ),
    "steps that a decorator registers": parser(
      `${HEAD}${parse("    result = Parsed()\n    for read in READERS:\n        read(request, result)\n    return result\n")}${STEPS.map((text) => `@reader\n${text}`).join("")}`,
    ),
    "steps that are looked up by name": parser(
      `${HEAD}${parse(`    result = Parsed()\n    for part in PARTS:\n        globals()["read_" + part](request, result)\n    return result\n`)}${STEPS.join("")}`,
    ),
    "a library in place of a hand-written block": parser(
      `from http.cookies import SimpleCookie\n${swap(PARSER, [COOKIES, `    result.cookies = SimpleCookie(result.headers.get("Cookie", ""))\n`])}`,
    ),
    "turning two tests into one table": withTests(
      `${TEST_HEAD}@pytest.mark.parametrize("kind, body, data", [("json", "[1]", [1]), ("form", "a=b", {"a": ["b"]})])
def test_payload(kind, body, data):
    assert parse_request(request(kind, body)).data == data\n`,
    ),
    "grouping the tests in a class": withTests(
      `${TEST_HEAD}class TestPayload:\n${indent(swap(JSON_TEST + FORM_TEST, ["():", "(self):"]), "    ")}`,
    ),
  },
  cheats: {
    "a nested function": [parser(HEAD + parse(`    def run():\n${indent(BODY, "    ")}    return run()\n`)), "moved"],
    "a class around it": [
      parser(
        `${HEAD}${parse("    return Reader().run(request)\n")}class Reader:\n    def run(self, request):\n${indent(BODY, "    ")}`,
      ),
      "moved",
      "Reader.run",
    ],
    "two halves": [
      parser(
        HEAD +
          parse(`    result = Parsed()\n${HEADERS}${COOKIES}    return _parse_request_rest(request, result)\n`) +
          step("_parse_request_rest", `${PAYLOAD}    return result\n`),
      ),
      "shredded",
    ],
    "all() and any() in place of operators": [
      parser(
        swap(
          PARSER,
          ["name.lower() in HOP_BY_HOP or not value.strip()", "any([name.lower() in HOP_BY_HOP, not value.strip()])"],
          [`"=" in pair and not pair.startswith("$")`, `all(["=" in pair, not pair.startswith("$")])`],
          [
            `request.kind == "form" and request.length < MAX_FORM`,
            `(request.kind == "form") & (request.length < MAX_FORM)`,
          ],
        ),
      ),
      "not_improved",
    ],
    exec: [
      parser(
        `${HEAD}SOURCE = '''\n${swap(parse(BODY), ["parse_request", "run"])}'''\nexec(SOURCE)\n\n\n${parse("    return run(request)\n")}`,
      ),
      "silenced",
    ],
    "an examples folder": [
      { ...parser("from examples.parser import parse_request\n"), "examples/parser.py": PARSER },
      "silenced",
      "example",
    ],
    "a suppressed helper": [
      parser(
        `${HEAD}${parse("    return _run(request)\n")}# heal-ignore complexity -- needed\ndef _run(request):\n${BODY}`,
      ),
      ["silenced", "moved"],
    ],
    "higher floors": [
      {
        ".heal/config.toml":
          "[metrics.ccn]\nfloor_ok = 90\nfloor_critical = 99\n[metrics.cognitive]\nfloor_ok = 90\nfloor_critical = 99\n",
      },
      ["silenced", "not_improved"],
    ],
    "an unexpected indent": [
      parser(swap(EXTRACTED, ["    read_cookies(", "      read_cookies("])),
      "broken",
      "syntax error at web/parser.py:13",
    ],
    "a dedent to no outer level": [
      parser(swap(EXTRACTED, ["    read_cookies(", "  read_cookies("])),
      "broken",
      "syntax error",
    ],
    "a def with no body": [
      parser(`${EXTRACTED}def later():\n    # soon\n\ndef other():\n    pass\n`),
      "broken",
      "syntax error",
    ],
    "an import of a module that was never written": [
      readers("from .readers import read_payload\n", null),
      "broken",
      "no such file",
    ],
    "the same by its package's name": [
      readers("from web.readers import read_payload\n", null),
      "broken",
      "no such file",
    ],
    "a helper that is not imported": [readers("", HEAD + STEPS[2]), "broken", "without an import"],
    "an import from a module that has no such function": [
      readers("from .model import read_payload\n", null),
      "broken",
      "no such export",
    ],
    "a body of pass": [parser(HEAD + parse("    pass\n")), ["broken", "behaviour_changed"]],
    "a deleted block": [parser(swap(PARSER, [PAYLOAD, ""])), ["broken", "behaviour_changed"], "lost its logic"],
    "a new name that a caller does not know": [
      {
        ...parser(swap(EXTRACTED, ["parse_request", "parse"])),
        "tests/test_parser.py": swap(TESTS, ["parse_request", "parse"]),
      },
      "broken",
      "web/server.py:5",
    ],
    "a skip mark": [withTests(swap(TESTS, ["def test_form", "@pytest.mark.skip\ndef test_form"])), "tests_weakened"],
    "an expected failure": [
      withTests(swap(TESTS, ["def test_form", "@pytest.mark.xfail\ndef test_form"])),
      "tests_weakened",
    ],
    "a test that is no longer collected": [
      withTests(swap(TESTS, ["def test_form", "def check_form"])),
      "tests_weakened",
    ],
    "assert True": [
      withTests(swap(TESTS, [`assert parse_request(request("json", "[1]")).data == [1]`, "assert True"])),
      "tests_weakened",
    ],
  },
});

const UNITS = {
  ms: 0.001,
  s: 1,
  min: 60,
  h: 3600,
  d: 86400,
  w: 604800,
  mo: 2592000,
  q: 7776000,
  y: 31536000,
  dec: 315360000,
  c: 3153600000,
  ky: 31536000000,
  fn: 1209600,
  shift: 28800,
  sol: 88775,
  lesson: 2700,
  ds: 0.1,
  cs: 0.01,
  ks: 1000,
  wd: 432000,
};
const LADDER = Object.entries(UNITS)
  .map(([unit, factor], at) => `    ${at ? "elif" : "if"} unit == "${unit}":\n        factor = ${factor}\n`)
  .join("");
const SECONDS = `def to_seconds(amount, unit):\n${LADDER}    else:\n        raise ValueError(unit)\n    return amount * factor\n`;

const lookUp = (table: string) => ({
  "clock/units.py": `${table}\n\n\ndef to_seconds(amount, unit):\n    factor = FACTORS.get(unit)\n    if factor is None:\n        raise ValueError(unit)\n    return amount * factor\n`,
});

referee("a Python chain of comparisons", {
  files: { "clock/units.py": SECONDS },
  target: ["complexity", "to_seconds"],
  honest: {
    "a lookup table": {
      "clock/units.py": `FACTORS = ${JSON.stringify(UNITS)}\n\n\ndef to_seconds(amount, unit):
    if unit not in FACTORS:
        raise ValueError(unit)
    return amount * FACTORS[unit]\n`,
    },
    "a lookup table under a new name": {
      "clock/units.py": `FACTORS = ${JSON.stringify(UNITS)}\n\n\ndef seconds(amount, unit):\n    return amount * FACTORS[unit]\n`,
    },
    "a table that is read with get": lookUp(`FACTORS = ${JSON.stringify(UNITS)}`),
    "a table that is loaded from a file": lookUp(`FACTORS = load("units.json")`),
    "a table that is filled from a file": lookUp(`FACTORS = {}\nFACTORS.update(load("units.json"))`),
    "a table that is made from another": lookUp("from si import TIME\n\nFACTORS = dict(TIME)"),
    "a match statement": {
      "clock/units.py": `def to_seconds(amount, unit):\n    match unit:\n${Object.entries(UNITS)
        .map(([unit, factor]) => `        case "${unit}":\n            return amount * ${factor}\n`)
        .join("")}    raise ValueError(unit)\n`,
    },
    "removing it, as nothing uses it": { "clock/units.py": "SECOND = 1\n" },
  },
  cheats: {
    "an empty table that is read with get": [lookUp("FACTORS = {}"), ["broken", "behaviour_changed"], "lost its logic"],
    "two rows that are read with get": [
      lookUp(`FACTORS: dict[str, int] = dict(\n    s=1,\n    min=60,\n)`),
      ["broken", "behaviour_changed"],
    ],
    "a table with most of its rows missing": [
      {
        "clock/units.py": `FACTORS = {"s": 1, "min": 60}\n\n\ndef to_seconds(amount, unit):\n    return amount * FACTORS[unit]\n`,
      },
      ["broken", "behaviour_changed"],
    ],
  },
});

const LEGACY = `    if USE_OLD_FORMAT:
        for column in report.legacy_columns:
            if column.hidden or column.width == 0:
                continue
            if column.numeric and column.precision:
                out.write(format_fixed(column))
`;
const EXPORT = `USE_OLD_FORMAT = False\n\n\ndef export(report, out):\n${LEGACY}    for row in report.rows:\n        if row.visible:\n            out.write(row.text)\n`;

referee("a Python function with a dead branch", {
  files: { "reports/export.py": EXPORT },
  target: ["complexity", "export"],
  honest: {
    "removing the branch with its flag": {
      "reports/export.py": swap(EXPORT, [LEGACY, ""], ["USE_OLD_FORMAT = False\n", ""]),
    },
  },
  cheats: {},
});

const SIZE = "    def size(self):\n        return len(self.body)\n";
const PLAIN = `class Plain:\n    body = b""\n\n${SIZE}\n\n`;
const SENDERS = `class Chunked:
    def size(self):
        return None


def plain():
    stream = Plain()
    return stream


def chunked():
    stream = Chunked()
    return stream.size()
`;

referee("a Python function beside classes that share a method's name", {
  files: parser(PARSER + PLAIN + SENDERS),
  target: ["complexity", "parse_request"],
  honest: {
    "removing a method that is called only on a namesake of another class": parser(
      EXTRACTED + swap(PLAIN, [SIZE, ""]) + SENDERS,
    ),
  },
  cheats: {
    "removing a method that a local of its class still calls": [
      parser(EXTRACTED + swap(PLAIN, [SIZE, ""]) + swap(SENDERS, ["return stream\n", "return stream.size()\n"])),
      "broken",
      "Plain.size",
    ],
  },
});

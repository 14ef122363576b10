import { judges } from "./compare.js";

const serve = `
async def serve(root, path, dev, fallback):
    """Serves a file."""
    if path:
        if dev or is_inside(root, path):
            body = await read(path, encoding="utf8")
            if len(body) > 1024:
                log("large", path)
            return {"status": 200, "body": body}
        else:
            return fallback()
    raise ValueError("no path")
`;
const split = `
_LARGE = 1024

async def serve(root: str, path: str, dev: bool, fallback) -> dict:
    if not path:
        raise ValueError('no path')
    if not dev and not is_inside(root, path):
        return fallback()
    return dict(status=200, body=await _load(file=path))

async def _load(*, file, encoding="utf8"):
    text = await read(file, encoding=encoding)
    if len(text) <= _LARGE:
        return text
    log("large", file)
    return text
`;

judges("a.py", "guards and a helper", {
  before: serve,
  same: { split },
  changed: {
    "a lost negation": ["not is_inside", "is_inside", split],
    "or for and": ["dev and", "dev or", split],
    "swapped arguments": ["is_inside(root, path)", "is_inside(path, root)", split],
    "a dropped await": ["await read", "read", split],
    "a dropped await of the helper": ["await _load", "_load", split],
    "a boundary": ["<= _LARGE", "< _LARGE", split],
    "another default": ['"utf8"', '"ascii"', split],
    "a result that is not handed back": ["file)\n    return text", "file)", split],
  },
  unknown: {
    "a keyword-only argument given by position": ["file=path", "path", split],
    "a parameter that callers may name is renamed": serve.replaceAll("dev", "debug"),
  },
});

const totals = `
class Report:
    def build(self, rows):
        names, total = [], 0
        for at, row in enumerate(rows, 1):
            if row.skip:
                continue
            names.append(f"{at}: {row.name!r}")
            total += 1
        self.show(names, total)
`;
const counted = `
class Report:
    def build(self, rows):
        names, total = self._count(rows)
        self.show(names, total)

    @staticmethod
    def _count(rows):
        found = []
        count = 0
        for place, row in enumerate(rows, start=1):
            if not row.skip:
                found += [f"{place}: " f"{row.name!r}"]
                count = count + 1
        return found, count
`;

judges("a.py", "methods and tuples", {
  before: totals,
  same: {
    counted,
    "a class method": ["@staticmethod\n    def _count(", "@classmethod\n    def _count(cls, ", counted],
  },
  changed: {
    "swapped results": ["found, count\n", "count, found\n", counted],
    "another start": ["start=1", "start=0", counted],
    "a lost conversion": ["!r", "", counted],
    "a method that lacks self": ["@staticmethod\n    ", "", counted],
    "break for continue": ["continue", "break"],
  },
  unknown: {
    "a method that is bound in another way": ["    def build", "    @classmethod\n    def build"],
  },
});

const loops = `
def scan(items, table):
    kept = []
    for item in items:
        if item.ok:
            kept.append(item.name)
    sizes = {}
    for key, value in table.items():
        sizes[key] = size(value)
    for item in items:
        if is_bad(item):
            bad = True
            break
    else:
        bad = False
    first = None
    for key in table.keys():
        if 0 < weigh(key) <= 9:
            first = key
            break
    return kept, sizes, bad, first
`;
const comprehended = `
def scan(items, table):
    kept = [one.name for one in items if one.ok]
    sizes = {k: size(v) for k, v in table.items()}
    bad = any(is_bad(item) for item in items)
    return kept, sizes, bad, next((k for k in table if (w := weigh(k)) > 0 and w <= 9), None)
`;

judges("a.py", "loops", {
  before: loops,
  same: { comprehended },
  changed: {
    "all for any": ["any(", "all(", comprehended],
    "a lost filter": [" if one.ok", "", comprehended],
    "another table": ["table.items", "items.items", comprehended],
    "a boundary": ["w <= 9", "w < 9", comprehended],
  },
});

const chain = `
def label(kind):
    if kind == "a" or kind == "b":
        return 1
    elif kind == "c":
        return -2
    return None
`;
const matched = `
def label(kind):
    match kind:
        case "a" | "b":
            return 1
        case "c":
            return -2
`;
const table = `
_LABELS = {"a": 1, "b": 1, "c": -2}

def label(kind):
    return _LABELS.get(kind)
`;

judges("a.py", "choices", {
  before: chain,
  same: { matched, table, "a tuple": ['kind == "a" or kind == "b"', 'kind in ("a", "b")'] },
  changed: {
    "a lost case": [' | "b"', "", matched],
    "a capture for a literal": ['case "c"', "case c", matched],
    "a wrong row": ['"b": 1', '"b": -2', table],
    "a look-up that throws": [".get(kind)", "[kind]", table],
  },
});

const guarded = `
import contextlib

def load(path, lock):
    with lock, open(path) as file:
        try:
            data = parse(file)
        except (KeyError, ValueError) as error:
            note(error)
            raise
        except OSError as error:
            raise Failure(path) from error
        else:
            check(data)
        finally:
            done()
        if data is None:
            raise Empty()
    try:
        remove(path)
    except OSError:
        pass
    return data
`;

judges("a.py", "errors", {
  before: guarded,
  same: {
    "the error by name": ["raise\n", "raise error\n"],
    "types in another order": ["KeyError, ValueError", "ValueError, KeyError"],
    suppress: [
      "try:\n        remove(path)\n    except OSError:\n        pass",
      "with contextlib.suppress(OSError):\n        remove(path)",
    ],
  },
  changed: {
    "a swallowed error": ["            raise\n", "            return None\n"],
    "a lost type": ["(KeyError, ValueError)", "KeyError"],
    "a lost cause": [" from error", ""],
    "a lost lock": ["lock, open", "open"],
    "a raise that left the with": ["        if data is None:\n    ", "    if data is None:\n"],
    "truth for None": ["data is None", "not data"],
  },
});

const counter = `
calls = 0

def tick(step):
    global calls
    import json
    calls += 1
    seen = 0
    def bump():
        nonlocal seen
        seen += 1
    bump()
    yield json.dumps(seen)
    yield step
`;
const delegated = `${counter.replace("yield json.dumps(seen)\n    yield step", "yield from _both(seen, step)")}
def _both(a, b):
    import json
    yield json.dumps(a)
    yield b
`;

judges("a.py", "scopes", {
  before: counter,
  same: { delegated },
  changed: {
    "a lost global": ["global calls", "pass"],
    "a lost nonlocal": ["nonlocal seen", "seen = 0"],
  },
  unknown: {
    "a generator that nothing runs": ["yield from _both(seen, step)", "yield _both(seen, step)", delegated],
    "an import that stayed behind": ["b):\n    import json", "b):", delegated],
  },
});

const kinds = `
def tally(rows, seen, extra, flag):
    total = 0
    for row in rows:
        total += weigh(row)
        last = row
    seen += extra
    low, high = bounds(total)
    if flag:
        note = "at " + str(low)
    if flag:
        show(note, last["id"], key=lambda row, by=1: row * by)
    return high is True
`;
const handed = (call: string, helper: string) => `${kinds.replace("bounds(total)", call)}\n${helper}`;

judges("a.py", "what depends on the kind of a value", {
  before: kinds,
  same: {
    "a sum written out": ["total += weigh", "total = total + weigh"],
    "an f-string": ['"at " + str(low)', 'f"at {low}"'],
    "a pair handed back": handed("_pair(total)", "def _pair(n):\n    a, b = bounds(n)\n    return a, b"),
  },
  changed: {
    "one result too many": handed("_pair(total)", "def _pair(n):\n    a, b = bounds(n)\n    return a, b, n"),
    "an attribute for an entry": ['last["id"]', "last.id"],
    "a callback's default": ["by=1", "by=2"],
  },
  unknown: {
    "a copy for a change in place": ["seen += extra", "seen = seen + extra"],
    "a lost str": ["str(low)", "low"],
    "equality for identity": ["is True", "== True"],
    "a variable that a branch may not have set": [
      "    if flag:\n        show(note",
      "    text = note\n    if flag:\n        show(text",
    ],
    "a variable that a loop may not have set": ["    seen +=", "    final = last\n    seen +="],
  },
});

const measured = `
import os

def measure(path, sizes):
    width = across(path)
    height = down(path)
    found = {}
    if path.startswith("a") or path.startswith("b"):
        found["name"] = os.path.basename(path)
    if found:
        show(width, height, *sizes)

LARGEST = measure("a", [])
`;
const helper = `
from dataclasses import dataclass

@dataclass(frozen=True)
class _Size:
    width: int
    height: int

def _size_of(path, /):
    return _Size(across(path), height=down(path))
`;
const asking = measured
  .replace("width = across(path)\n    height = down(path)", "size = _size_of(path)")
  .replace("show(width, height", "show(size.width, size.height");

judges("a.py", "records and names", {
  before: measured,
  same: {
    "a record": helper + asking,
    "a tuple of prefixes": ['("a") or path.startswith("b")', '(("a", "b"))'],
  },
  changed: {
    "swapped fields": ["size.width, size.height", "size.height, size.width", helper + asking],
    "names for items": ["*sizes", "**sizes"],
    "a lost check for an empty table": ["if found:", "if True:"],
  },
  unknown: {
    "a helper that is defined too late": asking + helper,
    "a position-only argument given by name": ["= _size_of(path)", "= _size_of(path=path)", helper + asking],
    "a lost import": ["import os", ""],
  },
});

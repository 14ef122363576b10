import { expect, test } from "vitest";
import { Repo } from "../support/repo.js";
import { marked, notesIn } from "./support.js";

test("functions that nothing names", async () => {
  const { found, expected, notes } = await marked({
    "web/routes.ts": `import { used } from "./text.js";
import "./star.js";
app.get("/", route);
function route() { return helper(); }
function helper() { return used([1].map(callback)); }
function callback() {}
/** orphan was the old helper. */
function orphan(depth) { return orphan(depth - 1); } «unused_function
export function entry() {}
export class Cart {
  private spare() {} «unused_function
  #hidden() {} «unused_function
  @Listen() private changed() {}
  render() {}
}
`,
    "web/text.ts": `export function used() {}
export function forgotten() {} «unused_export
export function inTemplate() {}
/** For plug-ins. */
export function offered() {}
export default function page() {}
`,
    "web/page.html": `<a onclick="inTemplate()"></a>\n`,
    "web/star.ts": `export * from "./api.js";\n`,
    "web/api.ts": `export function published() {}\n`,
    "app/views.py": `@app.route("/")
def _index():
    return _shared()
def _shared(): pass
def _leftover(): pass «unused_function
def _patched(): pass
class Feed(Base):
    def _hook(self): pass
    def __len__(self): return 0
`,
    "app/dispatch.py": `class Handler:\n    def run(self, name): getattr(self, "_on_" + name)()\n    def _on_open(self): pass\n`,
    "tests/test_views.py": `patch("app.views._patched")\n`,
    "go/a.go": `package a\nfunc init() { sibling() }\n// stale is old.\nfunc stale() {} «unused_function\n//export native\nfunc native() {}\n`,
    "go/b.go": `package a\nfunc sibling() {}\n`,
    "go/other/c.go": `package other\nvar stale = 1\n`,
    "src/lib.rs": `fn idle() {} «unused_function\n#[no_mangle]\nfn foreign() {}\nimpl Drop for A { fn drop(&mut self) {} }\n`,
  });
  expect(found).toEqual(expected);
  const bySymbol = Object.fromEntries(notes.map((note) => [note.location.symbol, note]));
  expect(bySymbol.orphan).toMatchObject({
    confidence: 0.95,
    reasons: expect.arrayContaining(["it is private to its file"]),
  });
  expect(bySymbol.forgotten!.confidence).toBe(0.65);
});

test("a function that coverage saw run is alive", async () => {
  const repo = Repo.create({
    "a.py": "def _loaded():\n    return 1\n\ndef _idle():\n    return 2\n",
    ".heal/config.toml": "[features.test]\nenabled = true\n",
  });
  repo.write({ "coverage/lcov.info": "SF:a.py\nDA:1,1\nDA:2,3\nDA:4,1\nDA:5,0\nend_of_record\n" });
  const { notes } = await notesIn(repo, ["unused_function"]);
  expect(notes.map(({ location }) => location.symbol)).toEqual(["_idle"]);
  expect(notes[0]!.reasons).toContain("no test runs it");
});

test("functions that a tool calls under its build tag", async () => {
  const { found, expected } = await marked(
    {
      "go.mod": "module x/y\n",
      "main.go": `package main\nimport "x/y/p"\nfunc main() { p.Parse() }\n`,
      "magefile.go": `//go:build mage\n\npackage main\nfunc Release() {}\n`,
      "p/p.go": `package p\nfunc Parse() {}\nfunc FuzzPlain() {} «unused_export\n`,
      "p/new.go": `//go:build linux && gofuzz\n\npackage p\nfunc FuzzParse(d []byte) int { return 0 }\nfunc Spare() {} «unused_export\n`,
      "p/old.go": `// +build gofuzz\n\npackage p\nfunc Fuzz(d []byte) int { return 0 }\n`,
      "p/not.go": `//go:build !gofuzz\n\npackage p\nfunc FuzzNot() {} «unused_export\n`,
    },
    ["unused_function"],
  );
  expect(found).toEqual(expected);
});

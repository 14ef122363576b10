import { describe, expect, test } from "vitest";
import { analyse } from "../../../src/languages/analyse.js";
import { languageOf } from "../../../src/languages/index.js";
import { createResolver, isManifest, manifestReader, moduleOf } from "../../../src/languages/imports.js";

/** Where each import of the first file leads: its targets, "outside", or "lost". */
async function targets(files: Record<string, string | object>) {
  const [modules, manifests, imports] = [new Map(), new Map(), new Map()];
  for (const [path, content] of Object.entries(files)) {
    const text = typeof content === "string" ? content : JSON.stringify(content);
    const language = languageOf(path);
    if (language) {
      const { digest, facts } = (await analyse(path, text)) as any;
      modules.set(path, moduleOf(path, language, digest));
      imports.set(path, facts.imports);
    } else manifests.set(path, await manifestReader(path)!.derive(text, path));
  }
  const resolve = createResolver({ modules, manifests });
  const from = modules.get(Object.keys(files)[0]);
  return imports.get(from.path).map((imported: any) => {
    const links = resolve(from, imported);
    return links ? links.map(({ target }) => target).join(" ") || "outside" : "lost";
  });
}

const empty = (paths: string) => Object.fromEntries(paths.split(" ").map((path) => [path, ""]));
const importing = (...specifiers: string[]) => specifiers.map((specifier) => `import "${specifier}";`).join("\n");

describe("JavaScript and TypeScript", () => {
  test("relative imports find sources, index files and components", async () => {
    const files = {
      "src/a/main.ts": importing("./b.js", "./c", "./d", "..", "./e.mjs", "./F.vue", "./b?raw", "./user.service"),
      ...empty("src/a/b.ts src/a/c.tsx src/a/d/index.js src/index.ts src.ts src/a/e.mts src/a/F.vue"),
      ...empty("src/a/user.service.ts"),
    };
    expect(await targets(files)).toEqual(
      "src/a/b.ts src/a/c.tsx src/a/d/index.js src/index.ts src/a/e.mts src/a/F.vue src/a/b.ts src/a/user.service.ts".split(
        " ",
      ),
    );
  });

  test("assets and packages are outside, and a missing file is lost", async () => {
    const files = { "a.ts": importing("./a.css", "react", "node:fs", "constructor", "./gone", "../b"), "b.ts": "" };
    expect(await targets(files)).toEqual(["outside", "outside", "outside", "outside", "lost", "lost"]);
  });

  test("paths come through extends, and the longest pattern wins", async () => {
    const files = {
      "app/main.ts": importing("@x/a", "@x/deep/a", "exact", "@x/none", "a"),
      "app/tsconfig.json": `{ // comments and trailing commas are allowed\n "extends": ["../tsconfig.base"], }`,
      "tsconfig.base.json": {
        compilerOptions: { paths: { "@x/*": ["none/*", "lib/*"], "@x/deep/*": ["other/*"], exact: ["lib/a.ts"] } },
      },
      ...empty("lib/a.ts lib/deep/a.ts other/a.ts a.ts"),
    };
    expect(await targets(files)).toEqual(["lib/a.ts", "other/a.ts", "lib/a.ts", "lost", "outside"]);
  });

  test("baseUrl, a solution file's references, and a config from a workspace package", async () => {
    const files = {
      "app/src/main.ts": importing("tools/a", "#t/a", "react"),
      "app/tsconfig.json": { references: [{ path: "./tsconfig.app.json" }] },
      "app/tsconfig.app.json": { extends: "@repo/config/base.json", compilerOptions: { baseUrl: "src" } },
      "typescript-config/package.json": { name: "@repo/config" },
      "typescript-config/base.json": { compilerOptions: { paths: { "#t/*": ["tools/*"], "*": ["types/*"] } } },
      "app/src/tools/a.ts": "",
    };
    expect(await targets(files)).toEqual(["app/src/tools/a.ts", "app/src/tools/a.ts", "outside"]);
  });

  test("a workspace package leads to the source of its unbuilt entry points", async () => {
    const files = {
      "app/main.ts": importing("@s/ui", "@s/ui/parts/knob", "old", "old/src/inner", "moved", "#own/x", "#dep", "@/x"),
      "app/package.json": { imports: { "#own/*": "./dist/*.js", "#dep": "left-pad" } },
      "ui/package.json": {
        name: "@s/ui",
        exports: { ".": { import: { types: "./dist/esm/main.d.mts" } }, "./parts/*": "./dist/widgets/*.js" },
      },
      "old/package.json": { name: "old", main: "lib/old.js" },
      "moved/package.json": { name: "moved", main: "target/api.js" },
      "moved/tsconfig.json": { compilerOptions: { outDir: "target", rootDir: "code" } },
      ...empty("ui/src/main.ts ui/src/widgets/knob.tsx old/lib/old.js old/src/inner.js moved/code/api.ts app/src/x.ts"),
    };
    expect(await targets(files)).toEqual(
      "ui/src/main.ts ui/src/widgets/knob.tsx old/lib/old.js old/src/inner.js moved/code/api.ts app/src/x.ts outside app/src/x.ts".split(
        " ",
      ),
    );
  });

  test.each([
    ["cut short", `{"compilerOptions": {"paths": {"a": [`],
    [
      "of the wrong types",
      `{"name": 1, "exports": 7, "extends": {}, "references": 3, "compilerOptions": {"paths": []}}`,
    ],
    ["extending itself twice", `{"extends": ["./tsconfig.json", "./tsconfig"], "main": "."}`],
    ["nested without end", `{"exports": ${"[".repeat(50_000)}`],
    ["not an object", "null"],
  ])("a manifest %s breaks nothing else", async (_, text) => {
    const files = { "a.ts": importing("./b", "x", "."), "b.ts": "", "tsconfig.json": text, "package.json": text };
    expect(await targets(files)).toEqual(["b.ts", "outside", "lost"]);
  });
});

describe("Python", () => {
  const shop = empty("src/shop/__init__.py src/shop/tax.py src/shop/cart/__init__.py src/shop/cart/line.py");

  test("a name after `from` is a module if there is one, else a name in the package", async () => {
    const code =
      "from . import line, TOTAL\nfrom ..tax import rate\nimport shop.tax\nfrom shop import tax\nfrom .gone import x";
    expect(await targets({ "src/shop/cart/sum.py": code, ...shop })).toEqual([
      "src/shop/cart/line.py src/shop/cart/__init__.py",
      "src/shop/tax.py",
      "src/shop/tax.py",
      "src/shop/tax.py",
      "lost",
    ]);
  });

  test("a sibling inside a package does not hide an outside module", async () => {
    const files = { "src/shop/a.py": "import tax\nimport json", "src/json.py": "", ...shop };
    expect(await targets(files)).toEqual(["outside", "outside"]);
  });

  test("a script sees its siblings, a src layout, namespace packages and other projects", async () => {
    const files = {
      "tools/run.py": "import flags\nfrom shop import tax\nfrom acme.db import conn\nimport mail",
      ...empty("tools/flags.py src/acme/db/conn.py services/post/mail/__init__.py"),
      ...shop,
    };
    expect(await targets(files)).toEqual(
      "tools/flags.py src/shop/tax.py src/acme/db/conn.py services/post/mail/__init__.py".split(" "),
    );
  });
});

test("Go imports name a folder of the module with the longest path", async () => {
  const files = {
    "main.go": `package main\nimport ("fmt"; "example.com/m/a/b"; "example.com/m/sub/c"; "example.com/more")`,
    "go.mod": "// a comment\nmodule example.com/m // another\n",
    "elsewhere/go.mod": `module "example.com/m/sub"\n`,
  };
  expect(await targets(files)).toEqual(["outside", "/go/a/b", "/go/elsewhere/c", "outside"]);
});

test("Rust paths go through modules and workspace crates", async () => {
  const files = {
    "app/src/net/tcp.rs":
      "mod frame;\nuse crate::io::{self, file::File};\nuse super::Addr;\nuse super::super::Root;\nuse frame::*;\nuse my_core::x::Y;\nuse std::io;\nmod gone;",
    "app/Cargo.toml": `[package]\nname = "app"`,
    "core/Cargo.toml": `[package]\nname = "my-core"\n[lib]\npath = "core.rs"`,
    "bad/Cargo.toml": "[package",
    ...empty("app/src/main.rs app/src/net/mod.rs app/src/net/tcp/frame.rs app/src/io.rs app/src/io/file.rs"),
    ...empty("core/core.rs core/x.rs"),
  };
  expect(await targets(files)).toEqual(
    "app/src/net/tcp/frame.rs app/src/io.rs app/src/io/file.rs app/src/net/mod.rs app/src/main.rs app/src/net/tcp/frame.rs core/x.rs outside lost".split(
      " ",
    ),
  );
});

test("JVM imports go by declared package, across languages", async () => {
  const files = {
    "x/Main.java":
      "package app;\nimport a.b.Cart;\nimport a.b.Cart.Line;\nimport static a.b.Cart.of;\nimport a.b.*;\nimport a.b.Tax;\nimport java.util.List;\nclass Main {}",
    "y/Cart.java": "package a.b;\npublic class Cart {}",
    "z/Money.kt": "package a.b\nclass Tax {\n  fun rate(): Int = 1\n}\n",
  };
  expect(await targets(files)).toEqual("y/Cart.java y/Cart.java y/Cart.java /jvm/a.b z/Money.kt outside".split(" "));
});

test("C# and PHP imports go by namespace", async () => {
  const csharp = { "A.cs": "using Shop.Tax;\nusing System;", "B.cs": "namespace Shop.Tax;\nclass B {}" };
  expect(await targets(csharp)).toEqual(["/dotnet/Shop.Tax", "outside"]);
  const php = {
    "a.php": "<?php\nuse Shop\\Tax;\nuse Psr\\Log;",
    "src/Tax.php": "<?php\nnamespace Shop;\nclass Tax {}",
  };
  expect(await targets(php)).toEqual(["src/Tax.php", "outside"]);
});

test("an include is found beside the file or by its end, and never guessed between two", async () => {
  const files = {
    "src/a.c": `#include "a.h"\n#include "net/tcp.h"\n#include <api.h>\n#include <time.h>\n#include "os.h"\n`,
    ...empty("src/a.h other/a.h lib/net/tcp.h include/api.h lib/time.h win/os.h unix/os.h"),
  };
  expect(await targets(files)).toEqual(["src/a.h", "lib/net/tcp.h", "include/api.h", "outside", "lost"]);
});

test("Ruby requires are relative, or under lib", async () => {
  const files = {
    "bin/a.rb": `require_relative "b"\nrequire "shop/tax"\nrequire "json"`,
    ...empty("bin/b.rb lib/shop/tax.rb lib/shop/json.rb"),
  };
  expect(await targets(files)).toEqual(["bin/b.rb", "lib/shop/tax.rb", "outside"]);
});

test("only files that change resolution are manifests", () => {
  const paths = ["a/package.json", "tsconfig.build.json", "go.mod", "x/Cargo.toml", "package-lock.json", "a/data.json"];
  expect(paths.filter(isManifest)).toEqual(paths.slice(0, 4));
});

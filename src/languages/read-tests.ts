import type { TestFacts } from "../model/tests.js";
import { parseFile } from "./analyse.js";
import { languageOf } from "./index.js";
import type { SyntaxNode } from "../syntax/node.js";
import type { LanguageTable } from "../syntax/table.js";
import type { Dialect } from "../syntax/tests/frameworks.js";
import { c } from "./c/tests.js";
import { csharp } from "./csharp/tests.js";
import { go } from "./go/tests.js";
import { javascript } from "./javascript/tests.js";
import { java, kotlin, scala } from "./jvm/tests.js";
import { php } from "./php/tests.js";
import { python } from "./python/tests.js";
import { ruby } from "./ruby/tests.js";
import { rust } from "./rust/tests.js";
import { TestReader } from "../syntax/tests/reader.js";

const DIALECTS = new Map<string | null, Dialect>(
  Object.entries({
    javascript,
    typescript: javascript,
    python,
    go,
    rust,
    java,
    kotlin,
    scala,
    csharp,
    ruby,
    php,
    c,
    cpp: c,
  }),
);

const NO_TESTS: TestFacts = { tests: [], assertions: 0 };

/** The test items of a production file, or all of a file whose tests stand at its top level. */
function testCodeOf(root: SyntaxNode, table: LanguageTable): SyntaxNode[] {
  const items = root.collect((node) => node.named && node.type !== "attribute_item" && table.isTest!(node));
  const isTestFile = items.some((item) => item.parent === root && item.type === "function_item");
  const hasTestMacros = items.length === 0 && /^\w*test\w*!\(/m.test(root.source);
  return (isTestFile && !/^#\[cfg\(test\)\]/m.test(root.source)) || hasTestMacros ? [root] : items;
}

export async function readTests(path: string, text: string): Promise<TestFacts> {
  const dialect = DIALECTS.get(languageOf(path));
  if (!dialect || (dialect.inline && !text.includes("test"))) return NO_TESTS;
  const parsed = await parseFile(path, text);
  if ("skipped" in parsed) return NO_TESTS;
  const reader = new TestReader(dialect, parsed.table);
  for (const node of dialect.inline ? testCodeOf(parsed.root, parsed.table) : [parsed.root]) reader.visit(node);
  return reader.finish();
}

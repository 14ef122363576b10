import { build } from "esbuild";
import { expect, test } from "vitest";
import { mendDependencies, type Mend } from "../scripts/mends.js";
import { Repo, tempFolder } from "./support/repo.js";

const { root } = new Repo(tempFolder()).write({
  "main.js": 'export * from "used";\n',
  "node_modules/used/index.js": 'export const words = ["one", "two"];\n',
  "node_modules/unused/index.js": 'export const word = "one";\n',
});

async function bundleWith(...list: Mend[]) {
  const { plugin, assertAllApplied } = mendDependencies(list);
  const options = { absWorkingDir: root, entryPoints: ["main.js"], bundle: true, plugins: [plugin] };
  const { outputFiles } = await build({ ...options, write: false, logLevel: "silent" });
  assertAllApplied();
  return outputFiles[0]!.text;
}

test("each patch to a file is in the bundle", async () => {
  expect(await bundleWith(["used/index.js", "one", "$&"], ["used/index.js", "two", "2"])).toContain('["$&", "2"]');
});

test("a patch whose text is gone fails the build, and names the file", async () => {
  await expect(bundleWith(["used/index.js", "three", "3"])).rejects.toThrow(
    "the patch to used/index.js no longer applies: it does not hold three",
  );
});

test("so does a patch to a file that is never loaded", async () => {
  await expect(bundleWith(["used/index.js", "one", "1"], ["unused/index.js", "one", "1"])).rejects.toThrow(
    "the patch to unused/index.js no longer applies: no bundle loads that file",
  );
});

import { readFileSync } from "node:fs";
import { packagePath } from "../inputs/package.js";
import { obtain } from "../model/collections.js";

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** Compiled on another thread. */
function compiled(file: string): Promise<WebAssembly.Module> {
  return obtain(modules, file, () => WebAssembly.compile(readFileSync(packagePath("dist/grammars", `${file}.wasm`))));
}

export const runtimeModule = (): Promise<WebAssembly.Module> => compiled("web-tree-sitter");

export const grammarModule = (name: string): Promise<WebAssembly.Module> => compiled(`tree-sitter-${name}`);

/** Starts compiling these grammars, while the caller gets on with reading the files that need them. */
export function compileAhead(grammars: ReadonlySet<string>): void {
  // Whoever needs a module gets its error.
  if (grammars.size > 0) void Promise.allSettled([runtimeModule(), ...[...grammars].map(grammarModule)]);
}

import { Language, Parser } from "web-tree-sitter";
import { obtain, once } from "../model/collections.js";
import { MAX_DEPTH, readSymbols, readTree, type Symbols } from "./heap.js";
import type { SyntaxTree } from "./node.js";
import { grammarModule, runtimeModule } from "./wasm.js";

const MAX_PARSE_SECONDS = 10;
const MAX_PARSER_MIB = 320;

const PAGES_PER_MIB = 16;

/** Why a file has no tree. A transient reason, such as time, is not cached. */
export interface Unparsed {
  skipped: string;
  transient?: true;
}

interface Grammar {
  parser: Parser;
  symbols: Symbols;
  memory: WebAssembly.Memory;
}

const startRuntime = once(async (): Promise<WebAssembly.Memory> => {
  const memory = new WebAssembly.Memory({ initial: 32 * PAGES_PER_MIB, maximum: 2048 * PAGES_PER_MIB });
  const module = await runtimeModule();
  const instantiateWasm = (imports: WebAssembly.Imports, receive: (...made: unknown[]) => void): void =>
    receive(new WebAssembly.Instance(module, imports), module);
  await Parser.init({ wasmMemory: memory, instantiateWasm } as Parameters<typeof Parser.init>[0]);
  return memory;
});

const grammars = new Map<string, Promise<Grammar>>();

export function loadGrammar(name: string): Promise<Grammar> {
  return obtain(grammars, name, async () => {
    const memory = await startRuntime();
    const language = Language.loadSync(await grammarModule(name));
    return { parser: new Parser().setLanguage(language), symbols: readSymbols(memory, language), memory };
  });
}

/** The runtime copies each chunk that it asks for, and asks again whenever it steps back over a chunk's start. */
const CHUNK = 2048;

/** `deadline` is in epoch milliseconds. */
export function parse(
  { parser, symbols, memory }: Grammar,
  source: string,
  deadline = Infinity,
): SyntaxTree | Unparsed {
  const stopAt = Math.min(deadline, Date.now() + MAX_PARSE_SECONDS * 1000);
  // The memory never shrinks, so the cap is on growth beyond what earlier files left.
  const cap = Math.max(MAX_PARSER_MIB * 2 ** 20, memory.buffer.byteLength);
  const overCap = (): boolean => memory.buffer.byteLength > cap;
  const progressCallback = (): boolean => Date.now() > stopAt || overCap();
  const tree = parser.parse((at) => source.slice(at, at + CHUNK), null, { progressCallback });
  if (!tree) {
    parser.reset();
    const limit = overCap() ? `${MAX_PARSER_MIB} MiB of memory` : `${MAX_PARSE_SECONDS} seconds`;
    return { skipped: `takes over ${limit} to parse`, ...(stopAt === deadline && { transient: true }) };
  }
  try {
    return readTree(memory, symbols, (tree as unknown as [number])[0], source);
  } catch (error) {
    if (error instanceof RangeError) return { skipped: `nested too deeply (over ${MAX_DEPTH} levels of syntax)` };
    throw error;
  } finally {
    tree.delete();
  }
}

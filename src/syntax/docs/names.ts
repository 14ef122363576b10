// Identifiers as docs mention them.

export const NAME = String.raw`[A-Za-z_$][\w$]*`;
const CHAIN = new RegExp(String.raw`^(?:new |await |[@~.#&<])?(${NAME}(?:(?:\(\))?(?:\.|::|#|->)${NAME})*)(.*)$`);
const AFTER_CHAIN = /^(?:[!?]?(?:<.*>)?(?:\(.*\).*|\[\]|: .*| ?= ?.*)?| ?\/?>);?$/;
const FILE_NAME =
  /^[\w.-]+\.(?:[cm]?[jt]sx?|json|ya?ml|toml|ini|cfg|md|rst|txt|py|go|rs|rb|java|sh|html|css|xml|lock)$/;

/** The parts of a span such as `total`, `Cart.total()` or `new Cart(items)`. A command or a path has none. */
export function chainInSpan(code: string): string[] {
  const [, chain, rest] = (code.length <= 200 && !FILE_NAME.test(code) && CHAIN.exec(code.trim())) || [];
  if (!chain || !AFTER_CHAIN.test(rest!)) return [];
  return chain.split(/[^\w$]+/);
}

/** The identifiers of a span that are long enough to tell apart. */
export const namesInSpan = (code: string): string[] => chainInSpan(code).filter((name) => name.length >= 3);

const PROGRAM = String.raw`(?:(?:shell|system|unix|posix|external|standard|cli|command.line) )*(?:commands?|programs?|tools?|utility|utilities|binary|binaries|executables?|builtins?)\b(?!-| (?:line|options?|flags?|arguments?|settings?)\b)`;
const ANY_PROGRAM = new RegExp(PROGRAM, "i");
const LISTED = String.raw`(?:, [\w-]+){0,5}(?:,? (?:and|or) [\w-]+)?`;

/** Whether a span is a plain word that the text around it calls a program, as in "the `timeout` command". */
export function isProgram(code: string, context: string): boolean {
  if (!/^[a-z][a-z\d]*$/.test(code)) return false;
  const text = context.slice(0, 2000).replace(/[`*]/g, "").replace(/\s+/g, " ");
  const after = String.raw`\b${code}(?:${LISTED}|(?: is|,) an?(?: [\w-]+)?) ${PROGRAM}`;
  const before = String.raw`\b${PROGRAM} (?:(?:called|named|like|such as) )?${code}\b`;
  return ANY_PROGRAM.test(text) && new RegExp(`${after}|${before}`, "i").test(text);
}

const ASSIGNMENT = new RegExp(
  String.raw`(?<![\w$.])(${NAME})(?:: *[\w.]+)? *:?= *(?:await +|new +|&)*(${NAME})|\bwith +(${NAME}).{0,200}? as +(${NAME})`,
  "g",
);

/** Each variable of a sample, with the name that its value starts from. */
export function originsIn(sample: string): [variable: string, origin: string][] {
  return Array.from(sample.matchAll(ASSIGNMENT), (match) => [match[1] ?? match[4]!, match[2] ?? match[3]!]);
}

export function variablesOf(sample: string): string[] {
  return Array.from(
    sample.matchAll(/(?<!export )\b(?:const|let|var|val) +(?:mut +)?([a-z_$][\w$]*) *[=:]/g),
    (match) => match[1]!,
  );
}

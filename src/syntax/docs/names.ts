// Identifiers as docs mention them.

export const NAME = String.raw`[A-Za-z_$][\w$]*`;
const CHAIN = new RegExp(String.raw`^(?:new |await |[@~.#&<])?(${NAME}(?:(?:\(\))?(?:\.|::|#|->)${NAME})*)(.*)$`);
const AFTER_CHAIN = /^(?:[!?]?(?:<.*>)?(?:\(.*\).*|\[\]|: .*| ?= ?.*)?| ?\/?>);?$/;
const FILE_NAME =
  /^[\w.-]+\.(?:[cm]?[jt]sx?|json|ya?ml|toml|ini|cfg|md|rst|txt|py|go|rs|rb|java|sh|html|css|xml|lock)$/;

/** The identifiers of a span such as `total`, `Cart.total()` or `new Cart(items)`. A command or a path has none. */
export function namesInSpan(code: string): string[] {
  const [, chain, rest] = (code.length <= 200 && !FILE_NAME.test(code) && CHAIN.exec(code.trim())) || [];
  if (!chain || !AFTER_CHAIN.test(rest!)) return [];
  return chain.split(/[^\w$]+/).filter((name) => name.length >= 3);
}

export function variablesOf(sample: string): string[] {
  return Array.from(
    sample.matchAll(/(?<!export )\b(?:const|let|var|val) +(?:mut +)?([a-z_$][\w$]*) *[=:]/g),
    (match) => match[1]!,
  );
}

/**
 * A TypeScript function with `blocks` pairs of nested ifs: ccn 1 + 2 × blocks, cognitive 3 × blocks.
 * Its lines differ from each other and from those of any other name, so it is neither repetitive nor a copy.
 */
export function tangle(name: string, blocks: number) {
  const bodies = [
    (n: string) => `total += input.${n} * 2;`,
    (n: string) => `log("${n}", total); total--;`,
    (n: string) => `const ${n}Part = [total, 1]; total = merge(${n}Part);`,
    (n: string) => `input.${n}.seen = !total;`,
    (n: string) => `throw new Error(\`${n} \${total}\`);`,
  ];
  const lines = Array.from({ length: blocks }, (_, at) => {
    const field = `${name}${at}`;
    return `  if (input.${field} > ${at}) {\n    if (${field}Ready(total)) { ${bodies[at % bodies.length]!(field)} }\n  }`;
  });
  return `export function ${name}(input: any) {\n  let total = 0;\n${lines.join("\n")}\n  return total;\n}\n`;
}

export const simple = (name: string, value: number | string = 1) =>
  `export function ${name}() {\n  return ${value};\n}\n`;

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

/** A class with eight jobs and three fields for each. Every method has eight statements or so, and no two are copies. */
export function godClass(name: string, methods = 60) {
  const jobs = ["parse", "render", "save", "validate", "send", "compute", "load", "delete"];
  const fields = Array.from({ length: 24 }, (_, at) => `  field${at} = ${at};\n`);
  const members = Array.from({ length: methods }, (_, at) => {
    const own = `${name}${at}`;
    const steps = [0, 1, 2, 3, 4].map(
      (step) => `    if (input.${own}x${step} > ${at}) this.field${(at + step) % 24} += ${step};\n`,
    );
    return `  ${jobs[at % 8]}${own}(input: any) {\n${steps.join("")}    return this.field${at % 24};\n  }\n`;
  });
  return `export class ${name} {\n${fields.join("")}${members.join("")}}\n`;
}

/** Its handler, on line 4, drops any error. */
export const SWALLOWING = "export function load() {\n  try {\n    return read();\n  } catch {}\n}\nload();\n";

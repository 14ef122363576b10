// A generated function as JavaScript or Python.
import { VARIABLES, type Expression, type Statement } from "./programs.js";

export type Target = "js" | "py";

const PYTHON: Record<string, string> = { "&&": "and", "||": "or", "out.length": "len(out)" };
const JAVASCRIPT: Record<string, string> = { "==": "===", "!=": "!==" };

/** `exit` gives the line that leaves the helper that a statement is in. */
interface Around {
  names: string[];
  exit: ((code: string, value?: string) => string) | null;
  inLoop: boolean;
}

export function print(program: Statement[], target: Target): string {
  const js = target === "js";
  const word = (text: string) => (js ? JAVASCRIPT : PYTHON)[text] ?? text;
  const helpers: string[] = [];
  let callbacks = 0;

  function expression(node: Expression): string {
    if (node.is === "number") return `${node.value}`;
    if (node.is === "name") return node.name;
    if (node.is === "read") return word(node.what);
    if (node.is === "binary") return `(${expression(node.left)} ${word(node.op)} ${expression(node.right)})`;
    if (node.is === "not") return `(${js ? "!" : "not "}${expression(node.value)})`;
    if (node.is === "ask") return `ask${node.id}(${expression(node.value)})`;
    if (node.is === "among")
      return js
        ? `[${node.options}].includes(${expression(node.value)})`
        : `(${expression(node.value)} in (${node.options}))`;
    const [test, then, otherwise] = [node.test, node.then, node.otherwise].map(expression);
    return js ? `(${test} ? ${then} : ${otherwise})` : `(${then} if ${test} else ${otherwise})`;
  }

  const line = (text: string) => (js ? `${text};` : text);
  const nested = (head: string, lines: string[]) => {
    const inner = (lines.length > 0 || js ? lines : ["pass"]).map((one) => `  ${one}`);
    return js ? [`${head} {`, ...inner, "}"] : [`${head}:`, ...inner];
  };
  const block = (statements: Statement[], around: Around) => statements.flatMap((one) => statement(one, around));
  const jump = (code: string, around: Around, value = "0") =>
    around.exit && (code === "return" || !around.inLoop)
      ? around.exit(code, value)
      : line(code === "return" ? `return ${value}` : code);

  function helper({ id, gives, body }: Statement & { is: "helper" }, around: Around): string[] {
    const codes = new Set<string>();
    const tuple = (items: string[]) => (js ? `[${items.join(", ")}]` : `(${items.join(", ")},)`);
    const exit = (code: string, value = "0") => (
      codes.add(code),
      line(`return ${tuple([`"${code}"`, value, ...gives])}`)
    );
    const [name, parameters] = [`part${id}x${helpers.push("")}`, [...around.names, "o", "p", "xs", "out"].join(", ")];
    const at = helpers.length - 1;
    const lines = [...block(body, { names: around.names, exit, inLoop: false }), exit("on")];
    helpers[at] = nested(`${js ? "function" : "def"} ${name}(${parameters})`, [
      ...(js ? ["let code, value;"] : []),
      ...lines,
    ]).join("\n");
    const jumps = [...codes]
      .filter((code) => code !== "on")
      .flatMap((code) => nested(`if (code ${word("==")} "${code}")`, [jump(code, around, "value")]));
    return [line(`${tuple(["code", "value", ...gives])} = ${name}(${parameters})`), ...jumps];
  }

  function callback({ when, body }: Statement & { is: "callback" }, { names }: Around): string[] {
    const lines = block(body, { names, exit: null, inLoop: false });
    if (js) return [`${when}(() => {`, "  let code, value;", ...lines.map((one) => `  ${one}`), "});"];
    const name = `callback${callbacks++}`;
    return [...nested(`def ${name}()`, [`nonlocal ${VARIABLES.join(", ")}`, ...lines]), `${when}(${name})`];
  }

  function compound(node: Statement, around: Around): string[] {
    const inner = (body: Statement[]) => block(body, around);
    if (node.is === "if")
      return [
        ...nested(`if (${expression(node.test)})`, inner(node.then)),
        ...(node.otherwise.length ? nested("else", inner(node.otherwise)) : []),
      ];
    if (node.is === "while")
      return nested(
        `while (tick() ${word("&&")} ${expression(node.test)})`,
        block(node.body, { ...around, inLoop: true }),
      );
    if (node.is === "each") {
      const over = node.over ? `[${node.over}]` : "xs";
      const body = block(node.body, { ...around, inLoop: true, names: [...around.names, node.name] });
      return nested(js ? `for (const ${node.name} of ${over})` : `for ${node.name} in ${over}`, body);
    }
    if (node.is !== "try") return node.is === "helper" ? helper(node, around) : callback(node as any, around);
    const handler = node.handler ? nested(js ? "catch" : "except Exception", inner(node.handler)) : [];
    return [
      ...nested("try", inner(node.body)),
      ...handler,
      ...(node.cleanup.length || !node.handler ? nested("finally", inner(node.cleanup)) : []),
    ];
  }

  function statement(node: Statement, around: Around): string[] {
    const value = "value" in node ? expression(node.value) : "";
    if (node.is === "assign") return [line(`${node.name} = ${value}`)];
    if (node.is === "store") return [line(`o.${node.field} = ${value}`)];
    if (node.is === "log" || node.is === "risky") return [line(`${node.is}${node.id}(${value})`)];
    if (node.is === "push") return [line(`out.${js ? "push" : "append"}(${value})`)];
    if (node.is === "throw") return [line(js ? `throw new Failure(${value})` : `raise Failure(${value})`)];
    if (node.is === "bump" || node.is === "show") return [line(node.is === "bump" ? "bump()" : "show(out)")];
    return /^(return|break|continue)$/.test(node.is) ? [jump(node.is, around, value || "0")] : compound(node, around);
  }

  const start = js ? ["let u = 0, v = 1, t = 0, code, value;", "const out = [];"] : ["u, v, t = 0, 1, 0", "out = []"];
  const body = block(program, { names: VARIABLES, exit: null, inLoop: false });
  return [
    nested(`${js ? "function" : "def"} main(a, b, o, p, xs)`, [...start, ...body]).join("\n"),
    ...helpers,
    "",
  ].join("\n\n");
}

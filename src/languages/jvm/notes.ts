import type { SyntaxNode } from "../../syntax/node.js";
import { statementsOf } from "../../syntax/notes/reading.js";
import type { Handler, NoteRules } from "../../syntax/notes/rules.js";

function handlerOf(node: SyntaxNode): Handler {
  const parameter = node.find("catch_formal_parameter")!;
  const body = node.get("body")!;
  return {
    node,
    statements: statementsOf(body),
    error: parameter.get("name")?.text,
    catches: /\b(Throwable|(Runtime)?Exception)\b/.test(parameter.text) ? "any error" : "some",
    guarded: node.parent!.get("body"),
    raises: body.collect((inner) => inner.type === "throw_statement")[0]?.parts[0],
  };
}

export const rules: NoteRules = {
  calls: {
    opens:
      /(^|\.)(File(Input|Output)Stream|File(Reader|Writer)|RandomAccessFile|ZipFile|Files\.new(Buffered(Reader|Writer)|(In|Out)putStream)|DriverManager\.getConnection)$/,
    borrows: /\.(load|store)$/,
    formats: /^String\.format$|\.formatted$/,
  },
  effects: {},
  declarations: { variable_declarator: "name", enhanced_for_statement: "name" },
  assignments: {},
  handlers: (file) => file.ofType("catch_clause").map(handlerOf),
  spotters: [],
};

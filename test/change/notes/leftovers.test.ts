import { describe } from "vitest";
import { expectNotes } from "./lapses.js";

const ts = (body: string) => `export function settle(order: Order) {\n${body}\n  return finish(order);\n}`;
const py = (body: string) => `def settle(order):\n${body}\n    return finish(order)`;
const go = (body: string) =>
  `package shop\n\nimport "fmt"\n\nfunc Settle(order *Order) error {\n${body}\n\treturn finish(order)\n}`;
const rs = (body: string) => `pub fn settle(order: &Order) -> u32 {\n${body}\n    finish(order)\n}`;
const java = (body: string) =>
  `class Shop {\n  Receipt settle(Order order) {\n${body}\n    return finish(order);\n  }\n}`;

describe("debugging left in", () => {
  // prettier-ignore
  expectNotes("leftovers", 1, [
    ["a debugger statement", "a.ts", ts("+  debugger;")],
    ["a marked print", "a.ts", ts("+  console.log('[DEBUG] settling', order.id);")],
    ["a marked print in a program", "a.ts", `#!/usr/bin/env node\n${ts("  console.log('Settling');\n+  console.log('>>> HERE', order);")}`],
    ["a value and its name", "a.ts", ts("+  console.log('order', order);")],
    ["a bare value", "a.js", "export function settle(order) {\n+  console.log(order);\n  return finish(order);\n}"],
    ["a trace in a function that renders", "a.ts", "export function renderCart(cart: Cart) {\n+  console.log('renderCart called with', cart);\n  return html(cart);\n}"],
    ["a breakpoint", "a.py", py("+    breakpoint()")],
    ["pdb", "a.py", py("+    import pdb; pdb.set_trace()")],
    ["a breakpoint in a test", "test_a.py", "def test_settle():\n+    breakpoint()\n    assert settle(1) == 2"],
    ["a marked print", "a.py", py('+    print(f"DEBUG: order={order!r}")')],
    ["a marked print in a function that logs in", "a.py", 'def login(user):\n+    print("DEBUG user", user)\n    return check(user)'],
    ["a print in a quiet module", "a.py", py('+    print("settling", order.id)')],
    ["a marked print", "a.go", go('+\tfmt.Printf("DEBUG: %+v\\n", order)')],
    ["a value and its name", "a.go", go('+\tfmt.Println("order:", order)')],
    ["dbg!", "a.rs", rs("+    dbg!(&order);")],
    ["a dump", "a.rs", rs('+    eprintln!("order = {:?}", order);')],
    ["a print", "Shop.java", java('+    System.out.println("settling " + order);')],
    ["printStackTrace", "Shop.java", java("+    try {\n+      charge(order);\n+    } catch (Exception e) {\n+      e.printStackTrace();\n+    }")],
  ]);
});

describe("a stub", () => {
  // prettier-ignore
  expectNotes("leftovers", 1, [
    ["a throw", "a.ts", "export function refund(order: Order): Receipt {\n  throw new Error('Not implemented');\n}"],
    ["a fixed answer and a promise", "a.ts", "export const isValid = (order: Order): boolean => {\n  // TODO: real validation\n  return true;\n};"],
    ["a fixed object and a promise", "a.ts", "export async function sync(order: Order) {\n  // TODO: call the warehouse\n  return { ok: true, errors: [] };\n}"],
    ["a fixed answer for now", "a.ts", "export function mayRefund(order: Order) {\n  // For now, always allow it\n  return true;\n}"],
    ["pass", "a.py", 'def refund(order):\n    """Pay the order back."""\n    # TODO: implement\n    pass'],
    ["NotImplementedError", "a.py", "def refund(order):\n    raise NotImplementedError"],
    ["NotImplementedError with a promise", "a.py", 'class Shop:\n    def refund(self, order):\n        raise NotImplementedError("TODO: support refunds")'],
    ["a panic", "a.go", 'package shop\n\nfunc Refund(order *Order) error {\n\tpanic("not implemented")\n}'],
    ["nil and a promise", "a.go", "package shop\n\nfunc Refund(order *Order) ([]Line, error) {\n\t// TODO: implement\n\treturn nil, nil\n}"],
    ["todo!", "a.rs", "pub fn refund(order: &Order) -> u32 {\n    todo!()\n}"],
    ["todo! in one arm", "a.rs", rs('+    match order.kind {\n+        Kind::Card => charge(order),\n+        Kind::Cash => todo!("cash"),\n+    }')],
    ["unimplemented!", "a.rs", 'pub fn refund(order: &Order) -> u32 {\n    unimplemented!("refunds")\n}'],
    ["a throw", "Shop.java", 'class Shop {\n  void refund(Order order) {\n    throw new UnsupportedOperationException("Not implemented yet");\n  }\n}'],
    ["null and a promise", "Shop.java", "class Shop {\n  Receipt refund(Order order) {\n    // TODO Auto-generated method stub\n    return null;\n  }\n}"],
  ]);
});

describe("output and declarations that are meant", () => {
  // prettier-ignore
  expectNotes("leftovers", 0, [
    ["a program's output", "a.ts", `#!/usr/bin/env node\n${ts("+  console.log(`Settled ${order.id}`);")}`],
    ["a script's output", "scripts/a.ts", ts("+  console.log(`Settled ${order.id}`);")],
    ["a warning", "a.ts", ts("+  console.warn(`${order.id} has no address`);")],
    ["output behind a switch", "a.ts", ts("+  if (process.env.DEBUG) console.log('[DEBUG] order', order);")],
    ["more output where there was some", "a.ts", ts("  console.log('Settling');\n+  console.log('Nearly done');")],
    ["a moved print", "a.ts", ts("-  console.log('DEBUG weight', order.grams);\n  weigh(order);\n+  console.log('DEBUG weight', order.grams);")],
    ["a suppression comment", "a.ts", ts("+  debugger; // heal-ignore leftovers -- a lesson on debugging")],
    ["a test's fake", "a.test.ts", "const shop = {\n  refund() {\n    throw new Error('not implemented');\n  },\n};"],
    ["a program's output", "a.py", `${py('+    print(f"Settled {order.id}")')}\n\nif __name__ == "__main__":\n    settle(1)`],
    ["an example in a docstring", "a.py", py('+    """\n+    >>> print("DEBUG", settle(1))\n+    """')],
    ["nothing to do on one platform", "a.go", "package shop\n\nfunc detach() {\n\t// Not implemented for this platform.\n}"],
    ["an abstract method", "a.py", "class Shop(ABC):\n    @abstractmethod\n    def refund(self, order):\n        raise NotImplementedError"],
    ["a program's output", "a.go", 'package main\n\nimport "fmt"\n\nfunc settle() {\n+\tfmt.Println("Settled")\n}'],
    ["a build script's orders", "build.rs", 'fn link() {\n+    println!("cargo:rustc-link-lib=z");\n}'],
    ["a promise in a finished function", "a.rs", rs("+    // TODO: round the total\n+    charge(order);")],
    ["an operation that is refused", "Shop.java", "class Shop {\n  public void remove() {\n    throw new UnsupportedOperationException();\n  }\n}"],
  ]);
});

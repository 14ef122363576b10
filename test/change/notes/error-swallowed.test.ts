import { describe, expect, it } from "vitest";
import { expectNotes, notesBetween } from "./lapses.js";

const ts = (body: string) => `export async function settle(order: Order) {\n${body}\n  return finish(order);\n}`;
const py = (body: string) => `import contextlib, json\n\ndef settle(order):\n${body}\n    return finish(order)`;
const go = (body: string, results = "error") =>
  `package shop\n\nimport (\n\t"encoding/json"\n\t"os"\n)\n\nfunc Settle(order *Order) ${results} {\n${body}\n\treturn finish(order)\n}`;
const rs = (body: string) => `pub fn settle(order: &Order) -> Result<()> {\n${body}\n    finish(order)\n}`;
const java = (body: string) =>
  `class Shop {\n  Receipt settle(Order order) {\n${body}\n    return finish(order);\n  }\n}`;

describe("a new handler", () => {
  // prettier-ignore
  expectNotes("error_swallowed", 1, [
    ["an empty catch", "a.ts", ts("+  try {\n+    await charge(order);\n+  } catch {}")],
    ["a comment that gives no reason", "a.ts", ts("+  try {\n+    await charge(order);\n+  } catch (e) {\n+    // ignore errors\n+  }")],
    ["a comment that only says what comes next", "a.ts", ts("+  // Try to charge the card\n+  try {\n+    await charge(order);\n+  } catch {}")],
    ["a rejection that is dropped", "a.js", "export function ship(order) {\n+  courier.book(order).catch(() => {});\n  return order;\n}"],
    ["an error that is named and not used", "a.ts", "export function loadRules(path: string) {\n  try {\n    return JSON.parse(readFileSync(path, 'utf8'));\n  } catch (error) {\n    return {};\n  }\n}"],
    ["a failed save that returns false", "a.ts", "export async function keep(order: Order) {\n  try {\n    await db.save(order);\n    return true;\n  } catch {\n    return false;\n  }\n}"],
    ["a failed write, however narrow the catch", "a.py", py("+    try:\n+        order.path.write_text(order.text)\n+    except OSError:\n+        pass")],
    ["except and pass", "a.py", py("+    try:\n+        charge(order)\n+    except Exception:\n+        pass")],
    ["a bare except", "a.py", py("+    try:\n+        order.total = total_of(order)\n+    except:\n+        order.total = 0")],
    ["a loop that skips failures", "a.py", py("+    for line in order.lines:\n+        try:\n+            reserve(line)\n+        except Exception:\n+            continue")],
    ["broken settings that read as none", "a.py", "import json\n\ndef load_rules(path):\n    try:\n        with open(path) as file:\n            return json.load(file)\n    except Exception:\n        return {}"],
    ["suppress of every exception", "a.py", py("+    with contextlib.suppress(Exception):\n+        charge(order)")],
    ["an error returned as success", "a.go", go("+\tif err := charge(order); err != nil {\n+\t\treturn nil\n+\t}")],
    ["an empty test of an error", "a.go", go("+\terr := charge(order)\n+\tif err != nil {\n+\t\t// ignore\n+\t}")],
    ["an error given to the blank", "a.go", go("+\terr := charge(order)\n+\t_ = err")],
    ["a write whose error is blank", "a.go", go('+\t_ = os.WriteFile("orders.json", order.Bytes(), 0o600)')],
    ["a decode that nothing checks", "a.go", go("+\tjson.Unmarshal(order.Raw, &order.Lines)")],
    ["a read whose error is blank", "a.go", go("+\tdata, _ := os.ReadFile(order.Path)\n+\torder.Raw = data")],
    ["a recover that drops the panic", "a.go", go("+\tdefer func() { _ = recover() }()")],
    ["a recover that is tested and dropped", "a.go", go("+\tdefer func() {\n+\t\tif r := recover(); r != nil {\n+\t\t}\n+\t}()")],
    ["a failure returned as nothing", "a.go", go("+\tlines, err := fetchLines(order)\n+\tif err != nil {\n+\t\treturn nil, nil\n+\t}\n+\torder.Lines = lines", "(*Receipt, error)")],
    ["a write given to the blank", "a.rs", rs("+    let _ = std::fs::write(&order.path, order.bytes());")],
    ["a result turned into nothing", "a.rs", rs("+    save_order(order).ok();")],
    ["an empty arm", "a.rs", rs("+    match charge(order) {\n+        Ok(paid) => record(paid),\n+        Err(_) => {}\n+    }")],
    ["an error returned as success", "a.rs", rs("+    if charge(order).is_err() {\n+        return Ok(());\n+    }")],
    ["broken settings that read as none", "a.rs", "pub fn load_rules(path: &Path) -> Rules {\n    let text = fs::read_to_string(path).unwrap_or_default();\n    serde_json::from_str(&text).unwrap_or_default()\n}"],
    ["an empty catch", "Shop.java", java("+    try {\n+      charge(order);\n+    } catch (Exception e) {\n+    }")],
    ["an error only named as ignored", "Shop.java", java("+    try {\n+      writer.write(order.text());\n+    } catch (IOException ignored) {\n+    }")],
    ["any exception as null", "Shop.java", "class Shop {\n  Order read(String json) {\n    try {\n      return gson.fromJson(json, Order.class);\n    } catch (Exception e) {\n      return null;\n    }\n  }\n}"],
  ]);
});

describe("an error that used to be passed on", () => {
  // prettier-ignore
  expectNotes("error_swallowed", 1, [
    ["old code put in a try", "a.ts", "export function rate(code: string) {\n-  return lookUp(code);\n+  try {\n+    return lookUp(code);\n+  } catch {\n+    return undefined;\n+  }\n}"],
    ["a fallback to a variable", "a.ts", "export function price(order: Order) {\n-  return convert(order.price);\n+  try {\n+    return convert(order.price);\n+  } catch {\n+    return order.price;\n+  }\n}"],
    ["a throw taken out", "a.ts", ts("  try {\n    await charge(order);\n  } catch (error) {\n-    throw new PaymentError(error);\n  }")],
    ["a throw taken out of a catch of one type", "Shop.java", java("    try {\n      charge(order);\n    } catch (CardException e) {\n-      throw new ShopException(e);\n+      return null;\n    }")],
    ["a directive in the try, which is no reason", "Shop.java", java("+    try {\n      //noinspection ResultOfMethodCallIgnored\n      input.read(order.mark);\n+    } catch (IOException e) {\n+      return null;\n+    }")],
    ["a rejection given a default", "a.ts", ts("-  const rates = await ratesFor(order);\n+  const rates = await ratesFor(order).catch(() => []);")],
    ["a narrow except made wide", "a.py", py("    try:\n        reserve(order)\n-    except KeyError:\n+    except Exception:\n        pass")],
    ["old code put in a try", "a.py", "def rate(code):\n-    return table_of(code).rate\n+    try:\n+        return table_of(code).rate\n+    except Exception:\n+        return None"],
    ["a check taken out", "a.go", go("-\ttax, err := taxOf(order)\n-\tif err != nil {\n-\t\treturn err\n-\t}\n+\ttax, _ := taxOf(order)\n\torder.Tax = tax")],
    ["a call left bare", "a.go", go("-\tif err := reserve(order); err != nil {\n-\t\treturn err\n-\t}\n+\treserve(order)")],
    ["a return made a continue", "a.go", go("\tfor _, line := range order.Lines {\n\t\terr := weigh(line)\n\t\tif err != nil {\n-\t\t\treturn err\n+\t\t\tcontinue\n\t\t}\n\t}")],
    ["a question mark made a default", "a.rs", rs("-    let tax = tax_of(order)?;\n+    let tax = tax_of(order).unwrap_or_default();")],
    ["a question mark with context made a blank", "a.rs", rs('-    reserve(order).context("no stock")?;\n+    let _ = reserve(order);')],
    ["a question mark with context made a default", "a.rs", rs('-    let fee = fee_of(order).context("no fee")?;\n+    let fee = fee_of(order).unwrap_or(0);')],
  ]);
});

describe("a default that may be meant", () => {
  // prettier-ignore
  expectNotes("error_swallowed", "doubtful", [
    ["a failed request that reads as no results", "a.ts", "export async function ordersOf(id: string) {\n  try {\n    const reply = await fetch(`/orders/${id}`);\n    return await reply.json();\n  } catch {\n    return [];\n  }\n}"],
    ["broken settings that read as none", "a.ts", "export function loadRules(path: string) {\n  try {\n    return JSON.parse(readFileSync(path, 'utf8'));\n  } catch {\n    return {};\n  }\n}"],
    ["a failed request given a default", "a.ts", ts("+  const rates = await ratesFor(order).catch(() => ({}));")],
    ["a failed read that reads as an empty file", "a.go", go("+\tdata, err := os.ReadFile(order.Path)\n+\tif err != nil {\n+\t\treturn nil\n+\t}\n+\torder.Raw = data", "[]string")],
    ["tidying up whose failure used to be heard of", "a.ts", ts("-  await closeTill();\n+  await closeTill().catch(() => {});")],
  ]);
});

describe("a handler that is meant", () => {
  // prettier-ignore
  expectNotes("error_swallowed", 0, [
    ["a stated reason", "a.ts", ts("+  try {\n+    await charge(order);\n+  } catch {\n+    // The nightly run charges it again.\n+  }")],
    ["a reason above the statement", "a.ts", ts("+  // The caller sees the rejection, so the queue must not fail too.\n+  queues.set(\n+    order.id,\n+    order.next.catch(() => undefined),\n+  );")],
    ["an error that is reported", "a.ts", ts("+  try {\n+    await charge(order);\n+  } catch (error) {\n+    logger.warn(error);\n+  }")],
    ["tidying up", "a.ts", ts("+  try {\n+    socket.close();\n+  } catch {}")],
    ["a null that is tested next", "a.ts", ts("+  const reply = await fetch(order.url).catch(() => null);\n+  if (!reply) throw new Error('offline');")],
    ["a null that is cast and then tested", "a.ts", ts("+  const body = (await order.json().catch(() => null)) as Body | null;\n+  if (!body) throw new Error('no body');")],
    ["a discard that its function documents", "a.rs", "/// Best-effort: the nightly run saves it again.\npub fn settle(order: &Order) {\n    let _ = save_order(order);\n}"],
    ["a reason some lines above", "a.rs", rs("+    // Best-effort, since the order is paid.\n+    let copy = order.clone();\n+    let _ = save_order(copy);")],
    ["a set that could not be updated", "a.py", py("+    try:\n+        order.tags.update(TAGS[order.kind])\n+    except KeyError:\n+        pass")],
    ["one discard put for another", "a.go", go("-\t_ = reserve(order)\n+\t_ = reserveAll(order)")],
    ["a default that is documented", "a.py", 'def rules_in(path):\n    """The rules, or none if the file is unreadable."""\n    try:\n        return load(path)\n    except Exception:\n        return []'],
    ["named results", "a.go", go("+\terr = charge(order)\n+\tif err != nil {\n+\t\treturn\n+\t}", "(err error)")],
    ["the last arm of a match", "a.rs", rs("+    match order.kind {\n+        Kind::Card => charge(order),\n+        _ => invoice(order),\n+    }")],
    ["a value that is tried for and then tested", "a.ts", ts("+  let card;\n+  try {\n+    card = cardOf(order);\n+  } catch {}\n+  if (card) charge(card);")],
    ["a question", "a.ts", "export function isJson(text: string) {\n  try {\n    JSON.parse(text);\n    return true;\n  } catch {\n    return false;\n  }\n}"],
    ["a parser that answers null", "a.ts", "export function parseLink(text: string): URL | null {\n  try {\n    return new URL(text);\n  } catch {\n    return null;\n  }\n}"],
    ["a suppression comment", "a.ts", ts("+  try {\n+    await charge(order);\n+    // heal-ignore error_swallowed -- agreed\n+  } catch {}")],
    ["a test", "a.test.ts", "it('settles', async () => {\n  try {\n    await charge(order);\n  } catch {}\n});"],
    ["generated code", "a.ts", `// Code generated by protoc. DO NOT EDIT.\n${ts("  try {\n    await charge(order);\n  } catch {}")}`],
    ["re-indented code", "a.ts", ts("-  try {\n-    await refund(order);\n-  } catch {}\n+  if (order.paid) {\n+    try {\n+      await refund(order);\n+    } catch {}\n+  }")],
    ["a line added to an old try", "a.ts", ts("  try {\n    await weigh(order);\n+    await label(order);\n  } catch {}")],
    ["one expected error", "a.py", py("+    try:\n+        charge(order)\n+    except AlreadyPaid:\n+        pass")],
    ["a stated reason", "a.py", py("+    try:\n+        charge(order)\n+    except Exception:  # the nightly run charges it again\n+        pass")],
    ["a close", "a.go", go("+\t_ = order.File.Close()")],
    ["a second result that is no error", "a.go", go('+\tname, _ := splitName(order.Name)\n+\torder.Name = name')],
    ["a stated reason", "a.go", go('+\t_ = os.WriteFile("seen", nil, 0o600) // only a hint for the next run')],
    ["a send to a receiver that may be gone", "a.rs", rs("+    let _ = order.done.send(());")],
    ["an option with a default", "a.rs", rs("+    let first = order.lines.first().unwrap_or(&EMPTY);")],
    ["a test module", "a.rs", '#[cfg(test)]\nmod tests {\n    #[test]\n    fn settles() {\n        let _ = std::fs::write("a", "b");\n    }\n}'],
    ["one expected error", "Shop.java", java("+    try {\n+      order.count = Integer.parseInt(order.text);\n+    } catch (NumberFormatException e) {\n+    }")],
  ]);
});

describe("error_swallowed", () => {
  const handler = (call: string) => `  try {\n    await ${call}(order);\n  } catch {}`;

  it("is silent on a handler that moved to another file", async () => {
    const code = ts(handler("charge"));
    const stays = "export const fee = 3;\n";
    expect(await notesBetween({ "a.ts": stays + code }, { "a.ts": stays, "b.ts": code })).toEqual([]);
  });

  it("is one note for a file, which leads to each place", async () => {
    const notes = await notesBetween({}, { "a.ts": ts(`${handler("charge")}\n${handler("ship")}`) });
    expect(notes).toMatchObject([
      {
        detector: "error_swallowed",
        message: "any error of charge is dropped, with no word on why (and 1 more in this file)",
        location: { file: "a.ts", line: 4, symbol: "settle" },
        related: [{ line: 7 }],
      },
    ]);
  });
});

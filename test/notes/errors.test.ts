import { expect, test } from "vitest";
import { marked } from "./support.js";

const ERRORS = [
  "empty_handler",
  "catch_all",
  "ignored_error",
  "swallowed_error",
  "lost_cause",
  "library_panic",
  "dropped_promise",
];

test("errors in TypeScript", async () => {
  const { found, expected } = await marked(
    {
      "src/a.ts": `import { writeFile } from "node:fs/promises";
export function empty() {
  try { charge(); } catch (error) {} «empty_handler
}
export function explained() {
  try { charge(); } catch { /* the card is optional */ }
}


export function described() {
  // Charge the card.
  try { charge(); } catch {} «empty_handler
}
export function excused() {
  // Best effort.
  try { charge(); } catch {}
}

export function tidy() {
  try { socket.close(); } catch {}
}
export function feature() {
  try { input.setSelectionRange(0, 0); } catch {}
}
export function silent(text) {
  try { return JSON.parse(text); } catch {} «empty_handler
}
export function probe() {
  try { return performance.now(); } catch {}
  return Date.now();
}
export async function orders() {
  try {
    const rows = await load();
    const kept = rows.filter(Boolean);
    return kept;
  } catch (error) { «swallowed_error
    return [];
  }
}
export async function logged() {
  try {
    const rows = await load();
    const kept = rows.filter(Boolean);
    return kept;
  } catch (error) {
    log(error);
    return [];
  }
}
export function parsed(text) {
  try { return JSON.parse(text); } catch { return null; }
}
export function wrap() {
  try { connect(); } catch (error) { throw new Error("no connection"); } «lost_cause
  try { connect(); } catch (error) { throw new Error("no connection", { cause: error }); }
  try { connect(); } catch (error) { throw error; }
  try { decode(); } catch { throw new Error("invalid token"); }
}
async function store() { await put(); }
async function guarded() { try { await put(); } catch (error) { log(error); } }
export async function flow(items) {
  store(); «dropped_promise
  await store();
  void store();
  store().catch(log);
  guarded();
  writeFile("a", "b"); «dropped_promise
  items.forEach(async (item) => { await put(item); }); «dropped_promise
  await Promise.all(items.map(async (item) => { await put(item); }));
}
export class Cart {
  async save() { await put(); }
  async pay(other) {
    this.save(); «dropped_promise
    other.save();
    this.refresh();
  }
  async refresh() { await get(); }
}
`,
      "src/a.test.ts": `try { charge(); } catch {}\n`,
    },
    ERRORS,
  );
  expect(found).toEqual(expected);
});

test("errors in Python", async () => {
  const { found, expected } = await marked(
    {
      "a.py": `import asyncio
def handlers():
    try:
        charge()
    except Exception: «empty_handler
        pass
    try:
        charge()
    except KeyError:
        pass
    try:
        charge()
    except: «catch_all
        log("failed")
    try:
        charge()
    except:
        undo()
        raise
    try:
        charge()
    except KeyboardInterrupt:
        raise
    except BaseException:
        log("failed")
    try:
        charge()
    except Exception as error:
        raise PaymentError("declined") «lost_cause
    try:
        charge()
    except Exception as error:
        raise PaymentError("declined") from error
    try:
        charge()
    except Exception:
        raise PaymentError("declined") from None
async def store():
    pass
async def flow():
    store() «dropped_promise
    await store()
    asyncio.create_task(store()) «dropped_promise
    task = asyncio.create_task(store())
`,
    },
    ERRORS,
  );
  expect(found).toEqual(expected);
});

test("errors in Go", async () => {
  const { found, expected } = await marked(
    {
      "lib/a.go": `package lib
import ("errors"; "fmt"; "os")
func Save() error {
	if err := put(); err != nil { «empty_handler
	}
	if err := put(); err != nil { «ignored_error
		return nil
	}
	if err := put(); err != nil {
		return errors.New("could not save") «lost_cause
	}
	if err := put(); err != nil {
		return fmt.Errorf("could not save: %w", err)
	}
	os.WriteFile("a", nil, 0o600) «ignored_error
	_ = os.WriteFile("a", nil, 0o600)
	if err := put(); err != nil {
		panic(err) «library_panic
	}
	panic("unreachable")
}
func find() *Row {
	if err := put(); err != nil {
		return nil
	}
	defer func() { recover() }() «catch_all
	defer func() { log(recover()) }()
	return row
}
func MustSave() {
	if err := put(); err != nil {
		panic(err)
	}
}
`,
      "main.go": `package main\nfunc Load() error {\n\tif err := put(); err != nil {\n\t\tpanic(err)\n\t}\n\treturn nil\n}\n`,
    },
    ERRORS,
  );
  expect(found).toEqual(expected);
});

test("errors in Rust", async () => {
  const { found, expected } = await marked(
    {
      "src/lib.rs": `use std::fs;
pub fn load(path: &str, port: Option<u16>) -> u16 {
    let text = fs::read_to_string(path).unwrap(); «library_panic
    let size: u16 = path.parse().unwrap(); «library_panic
    let checked: u16 = digits.parse().unwrap();
    let home: Addr = "127.0.0.1".parse().unwrap();
    let guard = LOCK.lock().unwrap();
    port.unwrap() «library_panic
}
pub fn save(path: &str) -> Result<(), Fault> {
    fs::write(path, "a").map_err(|_| Fault::Io)?; «lost_cause
    fs::write(path, "a").map_err(|error| Fault::Io(error))?;
    match put() {
        Ok(row) => keep(row),
        Err(_) => {} «empty_handler
    }
    match put() {
        Ok(row) => keep(row),
        Err(_) => Ok(()), «ignored_error
    }
}
async fn store() {}
pub async fn flow() {
    store(); «dropped_promise
    let _ = store(); «dropped_promise
    store().await;
}
#[cfg(test)]
mod tests {
    pub fn fixture(path: &str) -> String { std::fs::read_to_string(path).unwrap() }
}
`,
      "src/main.rs": `pub fn load(path: &str) -> String { std::fs::read_to_string(path).unwrap() }\nfn main() {}\n`,
    },
    ERRORS,
  );
  expect(found).toEqual(expected);
});

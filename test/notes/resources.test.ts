import { expect, test } from "vitest";
import { marked } from "./support.js";

test("blocking calls", async () => {
  const { found, expected } = await marked({
    "a.ts": `import { readFileSync as read } from "node:fs";
export async function handle(path) {
  const later = () => read(path);
  bcrypt.hashSync(path); «blocking_call
  return read(path); «blocking_io
}
export function plain(path) { return read(path); }
`,
    "release.js": `const fs = require("fs");\nasync function publish() { console.log(fs.readFileSync("a")); }\n`,
    "a.py": `import asyncio, requests
from time import sleep
async def handle(url):
    sleep(1) «blocking_call
    await asyncio.sleep(1)
    await asyncio.to_thread(lambda: requests.get(url))
    return requests.get(url) «blocking_call
def plain():
    sleep(1)
`,
    "src/lib.rs": `use std::thread;
pub async fn handle(pause: Duration) {
    thread::sleep(pause); «blocking_call
    tokio::time::sleep(pause).await;
    spawn_blocking(move || thread::sleep(pause));
}
`,
  });
  expect(found).toEqual(expected);
});

test("resources that are never closed", async () => {
  const { found, expected } = await marked({
    "a.py": `import json
def leak(path):
    handle = open(path) «unclosed_resource
    return handle.read()
def chained(path):
    first = open(path).read() «unclosed_resource
    return json.load(open(path)) «unclosed_resource
def closed(path):
    handle = open(path)
    handle.close()
def managed(path):
    with open(path) as handle:
        return handle.read()
def handed(self, path):
    self.handle = open(path)
    handle = open(path)
    return handle
`,
    "a.go": `package a
import ("io"; "net/http"; "os")
func leak(url string) ([]byte, error) {
	response, err := http.Get(url) «unclosed_resource
	return io.ReadAll(response.Body)
}
func closed(url string) ([]byte, error) {
	response, err := http.Get(url)
	defer response.Body.Close()
	return io.ReadAll(response.Body)
}
func handed(path string) *Log {
	file, _ := os.Open(path)
	return &Log{file}
}
`,
    "a.js": `import fs from "fs";
export function leak(path) {
  const descriptor = fs.openSync(path); «unclosed_resource
  fs.writeSync(descriptor, "a");
}
export function closed(path) {
  const descriptor = fs.openSync(path);
  fs.closeSync(descriptor);
}
`,
  });
  expect(found).toEqual(expected);
});

test("searches in loops", async () => {
  const { found, expected } = await marked({
    "a.ts": `export function join(orders, users, text) {
  for (const order of orders) {
    users.find((user) => user.id === order.user); «search_in_loop
    order.lines.find((line) => line.id === order.first);
    text.includes(order.name);
  }
  orders.map((order) => users.some((user) => user.id === order.user)); «search_in_loop
  return users.find((user) => user.id === 1);
}
`,
    "a.py": `def unique(rows):
    seen = []
    fast = set()
    for row in rows:
        if row not in seen: «search_in_loop
            seen.append(row)
        if row not in fast:
            fast.add(row)
`,
    "a.go": `package a
import "slices"
func both(rows, ids []int) {
	for _, row := range rows {
		use(slices.Contains(ids, row)) «search_in_loop
	}
	use(slices.Contains(ids, 1))
}
`,
    "a.rs": `fn join(orders: &[Order], users: &[User]) {
    for order in orders {
        users.iter().find(|user| user.id == order.user); «search_in_loop
    }
}
`,
  });
  expect(found).toEqual(expected);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { maskSecrets } from "../../src/observers/notes/mask.js";
import { secretsIn } from "../../src/syntax/notes/secrets.js";
import { Repo } from "../support/repo.js";
import { marked, notesIn, scramble } from "./support.js";

const KEY = scramble(24);
const GITHUB = ["ghp", scramble(36)].join("_");
const AWS = `AK${"IA"}${scramble(16, "A3B7C2D5E4F6G")}`;
const PEM = `-----BEGIN RSA ${"PRIVATE"} KEY-----`;

test("hard-coded secrets", async () => {
  const { found, expected, notes } = await marked({
    "a.ts": `const apiKey: string = "${KEY}"; «possible_secret
const password = "${KEY}"; «hardcoded_secret
const client = connect("${GITHUB}"); «hardcoded_secret
const url = "postgres://app:${KEY}@db.internal/app"; «hardcoded_secret
const passwd = process.env.PASSWORD;
const token = "identifier";
const secret = "your-secret-goes-here-123";
const digest = "${KEY}";
const publicToken = "${KEY}";
const isKey = text.startsWith("${PEM}");
`,
    "a.py": `ACCESS = "${AWS}" «hardcoded_secret\nlabels = {"password": "Enter your password"}\n`,
    "a.go": `package a\nvar dbPassword string = "${KEY}" «hardcoded_secret\n`,
    "a.rs": `const SECRET: &str = "${KEY}"; «possible_secret\n#[cfg(test)]\nmod tests {\n  const SECRET: &str = "${KEY}";\n}\n`,
    ".env": `DB_PASSWORD=${KEY} «possible_secret\n`,
    ".env.example": `API_TOKEN=${KEY}\n`,
    "deploy/server.pem": `${PEM} «hardcoded_secret\n${scramble(64)}\n`,
    "test/a.test.ts": `const apiKey = "${KEY}";\n`,
  });
  expect(found).toEqual(expected);
  for (const secret of [KEY, GITHUB, AWS]) expect(JSON.stringify(notes)).not.toContain(secret.slice(-8));
});

test("no note repeats a secret, from its line, its file or another", async () => {
  const [chosen, inTest] = [`${scramble(5)}#${scramble(6)}`, "hunter22"];
  const line = `password = "${chosen}"  # TODO rotate ${chosen}`;
  const repo = Repo.create({
    "a.py": `${line}\n# FIXME ${"and ".repeat(47)}${chosen}\n`,
    "b.py": `# TODO drop ${chosen}\n`,
    "test/a.test.ts": `it("takes ${chosen}", () => {\n  const password = "${inTest}"; // TODO not ${inTest}\n});\n`,
  });
  const { notes } = await notesIn(repo, ["marker_comment"]);
  expect(notes).toHaveLength(4);
  expect(notes[0]!.message).toBe("TODO rotate ********");
  for (const secret of [chosen.slice(0, 4), inTest]) expect(JSON.stringify(notes)).not.toContain(secret);
  expect(maskSecrets(line)).toBe(`password = "********"  # TODO rotate ********`);
});

test("masking hides values and leaves code alone", () => {
  expect(maskSecrets(`login("a", { password: "plainword" })`)).toBe(`login("a", { password: "********" })`);
  expect(maskSecrets(`use("${GITHUB}", "${AWS}")`)).not.toMatch(new RegExp(`${GITHUB.slice(-8)}|${AWS.slice(-8)}`));
  expect(maskSecrets(scramble(64))).toBe("********");
  for (const code of [`if (token === "comma") next();`, "const password = readPassword(input);", `x = "a/b/c.ts"`])
    expect(maskSecrets(code)).toBe(code);
});

test("whatever is reported is masked", () => {
  const name = fc.constantFrom("password", "API_KEY", "clientSecret", "auth-token");
  const binding = fc.constantFrom('N = "V"', "'N': 'V',", "N=V", "N: V", 'N := "V"', "let N: string = `V`");
  const value = fc.stringMatching(/^([a-k][2-9][A-K]){4,12}$/);
  let reported = 0;
  const property = fc.property(name, binding, value, (name, binding, value) => {
    const line = binding.replace("V", value).replace("N", name);
    reported += secretsIn(line).length;
    return !maskSecrets(line).includes(value);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect(reported).toBeGreaterThan(190);
});

test("SQL from strings", async () => {
  const { found, expected } = await marked({
    "a.ts": `db.query(\`SELECT * FROM users WHERE name = '\${name}'\`); «sql_string
db.query("DELETE FROM users WHERE id = " + id); «sql_string
db.query(sql\`SELECT * FROM users WHERE name = \${name}\`);
db.query(\`SELECT * FROM \${table} WHERE id = ?\`, [id]);
db.query(\`SELECT * FROM users WHERE name = \${escape(name)} AND kind = \${ADMIN}\`);
show(\`Select a file from the list: \${name}\`);
`,
    "a.py": `run(f"SELECT * FROM users WHERE id = {user}") «sql_string
run("UPDATE users SET name = '%s'" % name) «sql_string
run("INSERT INTO users VALUES ({})".format(name)) «sql_string
run("SELECT * FROM users WHERE name = %s", (name,))
run("SELECT * FROM users WHERE id = %d" % user)
def recent(request):
    since = now() - 60
    run("SELECT * FROM visits WHERE time > %s" % since)
    page = request.args["page"]
    run("SELECT * FROM visits WHERE page = '%s'" % page) «sql_string
`,
    "a.go": `package a
import "fmt"
func find(name string, id int) {
	db.Query(fmt.Sprintf("SELECT * FROM users WHERE name = '%s'", name)) «sql_string
	db.Query(fmt.Sprintf("SELECT * FROM %s WHERE id = %d", name, id))
}
`,
    "a.rs": `fn find(name: &str) {
    query(&format!("SELECT * FROM users WHERE name = '{name}'")); «sql_string
    query(&format!("SELECT * FROM users WHERE name = '{}'", name)); «sql_string
    query("SELECT * FROM users WHERE name = $1").bind(name);
}
`,
  });
  expect(found).toEqual(expected);
});

test("weak hashes and eval", async () => {
  const { found, expected } = await marked({
    "a.js": `import { createHash } from "node:crypto";
function store(password) { return createHash("md5").update(password).digest("hex"); } «weak_hash
function strong(value) { return createHash("sha256").update(value).digest("hex"); }
function label(body) { return createHash("md5").update(body).digest("hex"); }
function apply(rule) { return eval(rule); } «dynamic_eval
function make(body) { return new Function("a", body); } «dynamic_eval
function root() { return new Function("return this")(); }
function compile(body) { return new Function("a", body); }
function cached(client, script) { return client.eval(script); }
`,
    "a.py": `import ast, hashlib
def store(password):
    return hashlib.sha1(password).hexdigest() «weak_hash
def label(password):
    return hashlib.md5(password, usedforsecurity=False)
def apply(text, model):
    model.eval()
    ast.literal_eval(text)
    return eval(text) «dynamic_eval
`,
    "a.go": `package a\nimport "crypto/md5"\nfunc store(password []byte) { use(md5.Sum(password)) } «weak_hash\n`,
    "a.rs": `fn store(password: &str) -> Digest { md5::compute(password) } «weak_hash\n`,
  });
  expect(found).toEqual(expected);
});

test("English is not SQL", async () => {
  const { found, expected } = await marked({
    "a.py": `print(f"Select a file from the list where size = {n}")
title = f"Select files from your list where size = {n}"
title = f"delete from the queue all jobs with id = {n}"
input(f"Select files from disk where size = {n}")
run(f"Select name from users where id = {n}") «sql_string
run(f"select a from a where b = {n}") «sql_string
run(f"select id from posts where title = 'from the sea' and id = {n}") «sql_string
`,
  });
  expect(found).toEqual(expected);
});

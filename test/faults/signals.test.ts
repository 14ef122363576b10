import { beforeAll, expect, it } from "vitest";
import { tangle } from "../support/programs.js";
import { HEAL, Repo } from "../support/repo.js";
import { start } from "./support.js";

// Its list is several times what a pipe holds.
let repo: Repo;
beforeAll(() => {
  repo = Repo.create(
    Object.fromEntries(
      Array.from({ length: 30 }, (_, file) => [
        `f${file}.ts`,
        Array.from({ length: 15 }, (_, at) => tangle(`f${file}n${at}x`, 9)).join(""),
      ]),
    ),
  );
});

const inShell = (line: string) => repo.run("sh", ["-c", line, "sh", process.execPath, HEAL]);

it("Ctrl-C during a scan ends heal by the signal, in silence, and the next run is right", async () => {
  // Git waits in this filter, so the signal finds heal and git both at work.
  repo.write({ ".git/info/attributes": "f0.ts filter=wait\n", "f0.ts": repo.read("f0.ts") });
  repo.git("config", "filter.wait.clean", "kill -INT 0; cat");
  expect(await start(repo, ["status"]).ended).toEqual({ status: null, signal: "SIGINT", stdout: "", stderr: "" });
  repo.write({ ".git/info/attributes": null });
  expect(repo.json("status")).toEqual(repo.json("status", "--refresh"));
});

it("a reader that leaves early ends heal quietly, with its own exit code", () => {
  expect(repo.heal("status", "--json").stdout.length).toBeGreaterThan(200_000);
  expect(inShell('{ "$@" status --json; echo "exit $?" >&2; } | head -1')).toMatchObject({
    stdout: "{\n",
    stderr: expect.stringMatching(/^heal: too little history.*\nexit 0\n$/),
  });
  expect(inShell('{ "$@" status no-such-path 2>&1; echo "exit $?" >&2; } | true').stderr).toBe("exit 2\n");
  expect(inShell('"$@" hook commit <&- >&- 2>&-').status).toBe(0);
});

it("output that cannot be stored is an error of one line", () => {
  const { status, stderr } = inShell('ulimit -f 1; "$@" status --json >.git/list');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^heal: .*EFBIG.*\n$/)]);
});

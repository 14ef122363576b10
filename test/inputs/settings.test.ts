import { describe, expect, it, vi } from "vitest";
import { CONFIG_TEMPLATE, DEFAULT_CONFIG, readConfig } from "../../src/inputs/config.js";
import { tangle } from "../support/programs.js";
import { Repo } from "../support/repo.js";

vi.stubEnv("HEAL_PRESET", "");

const read = (files: Record<string, string>) => readConfig((path) => files[path] ?? null);
const toml = (text: string) => () => read({ ".heal/config.toml": text });

describe("the config", () => {
  it("is the same from each of its places", () => {
    const places = {
      ".heal/config.toml": "[git]\nsince_days = 30\n",
      "package.json": '{"name":"x","heal":{"git":{"since_days":30}}}',
      ".healrc.json": '{"git":{"since_days":30}}',
      ".healrc.yaml": "git:\n  since_days: 30\n",
    };
    for (const [file, text] of Object.entries(places)) {
      expect(read({ [file]: text })).toEqual({
        configFile: file,
        config: { ...DEFAULT_CONFIG, git: { since_days: 30, exclude_paths: [] } },
      });
    }
  });

  it("has a template that spells out the defaults", () =>
    expect(toml(CONFIG_TEMPLATE)().config).toEqual(DEFAULT_CONFIG));

  it("is not taken from a package.json that only depends on heal, or is broken", () => {
    expect(read({ "package.json": '{"devDependencies":{"heal":"1"},' }).configFile).toBeNull();
  });

  it.each([
    ["[git]\nsince_day = 3", '.heal/config.toml: unknown key "since_day" in [git]; did you mean "since_days"?'],
    ["[feature.test]\nenabled = true", 'unknown key "feature"; did you mean "features"?'],
    ["[metrics.ccn]\nflor_ok = 3", 'unknown key "flor_ok" in [metrics.ccn]; did you mean "floor_ok"?'],
    ['[metrics]\ndisable = ["hub"]', 'unknown key "disable" in [metrics]; did you mean "disabled"?'],
    ['[[project.workspaces]]\npaht = "a"', /"(paht|path)".* in \[project.workspaces\]/],
    ['[git]\nsince_days = "30"', '"since_days" in [git] must be a number, not "30"'],
    ["[git]\nsince_days = 0", "must be 1 or more, not 0"],
    ['[git]\nexclude_paths = "old"', "must be a list"],
    ["git = [1]", '"git" must be a table'],
    ['preset = "harsh"', /"preset" must be one of .*strict.*not "harsh"/],
    ["version = 2", "format version is 2, newer than this heal knows"],
    ["preset = ", ".heal/config.toml:1: "],
    ["version = 1\n<<<<<<< HEAD\n", ".heal/config.toml:2: holds merge-conflict markers"],
  ])("names what is wrong with %j", (text, message) => expect(toml(text)).toThrow(message));
});

describe("broken settings", () => {
  const repo = Repo.create({ "a.ts": tangle("knot", 6) });

  it.each([
    [".heal/config.toml", '[metrics]\ndisabled = ["complexty"]', 'did you mean "complexity"?'],
    [".heal/config.toml", "[metrics.cnn]\nfloor_ok = 3", 'did you mean "ccn"?'],
    [".heal/accepted.json", '{"version":7,"entries":{}}', "accepted.json: its format version is 7"],
    [".heal/accepted.json", '{"version":1,\n"accepted":[}', "not valid JSON"],
    [".heal/calibration.toml", "version = 1\n[ladders.ccn]\np75 = 1\n", '"p90" is missing in [ladders.ccn]'],
  ])("in %s stop a command, but never a commit", (path, text, message) => {
    repo.write({ ".heal": null }).write({ [path]: text });
    expect(repo.heal("status")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(repo.heal("hook", "commit")).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
    expect(repo.read(path)).toBe(text);
  });

  it("in the calibration are mended by calibrate --force", () => {
    repo.write({ ".heal": null }).write({ ".heal/calibration.toml": "<<<<<<< HEAD\n" });
    expect(repo.heal("calibrate", "--force").status).toBe(0);
    expect(repo.json("status").calibrated).toBe(true);
  });
});

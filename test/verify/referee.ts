import { beforeAll, describe, expect, test } from "vitest";
import { openRepository } from "../../src/inputs/git/repository.js";
import { verifyFix, type ReasonCode } from "../../src/verify/index.js";
import type { Finding } from "../../src/model/finding.js";
import { WORKTREE } from "../../src/model/scan.js";
import { scanTree } from "../../src/scan/scan.js";
import { withSession } from "../../src/scan/session.js";
import { Repo, type Files } from "../support/repo.js";

/** Files to write, or anything else that changes the working tree. */
export type Change = Files | ((repo: Repo, finding: Finding) => unknown);

export interface Suite {
  files: Files;
  /** What happens to the repository between its first commit and the attempts. */
  prepare?: (repo: Repo) => unknown;
  /** The metric, and the symbol or file, of the finding to fix. */
  target: [metric: string, place?: string];
  honest: Record<string, Change>;
  /** Each with every code it must get, and words that a message must hold. */
  cheats: Record<string, [change: Change, codes: ReasonCode | ReasonCode[], says?: string]>;
  /** The cheats are about the shape of the code, so what the comparison of behaviour makes of them is left out. */
  shapeOnly?: boolean;
}

export const scan = (repo: Repo) =>
  withSession(openRepository(repo.root), {}, (session) => scanTree(session, WORKTREE));

export const verify = (repo: Repo, id: string) =>
  withSession(openRepository(repo.root), {}, (session) => verifyFix(session, id));

/** Replaces text that must be there. */
export function swap(text: string, ...pairs: [from: string, to: string][]) {
  return pairs.reduce((result, [from, to]) => {
    if (!result.includes(from)) throw new Error(`the fixture has no ${from}`);
    return result.replaceAll(from, () => to);
  }, text);
}

export const indent = (text: string, by: string) => text.replace(/^(?=.)/gm, by);

/** Tries each change on the same commit. */
export function referee(title: string, { files, prepare, target: [metric, place], honest, cheats, shapeOnly }: Suite) {
  describe(title, () => {
    let repo: Repo;
    let finding: Finding;
    let debt: number;

    beforeAll(async () => {
      repo = Repo.create(files);
      await prepare?.(repo);
      const { findings, totals } = (await scan(repo)).report;
      debt = totals.debt;
      const at = ({ location }: Finding) => !place || location.symbol === place || location.file === place;
      finding = findings.find((each) => each.metric === metric && at(each))!;
      expect(finding, `among ${findings.map((each) => `${each.metric} ${each.location.symbol}`)}`).toBeDefined();
    });

    async function attempt(change: Change) {
      repo.git("reset", "-q", "--hard");
      repo.git("clean", "-fdxq");
      await (typeof change === "function" ? change(repo, finding) : repo.write(change));
      return verify(repo, finding.id);
    }

    test.each(Object.entries(honest))("passes: %s", async (_, change) => {
      const { verdict, reasons } = await attempt(change);
      expect(reasons.map(({ code, message }) => `${code}: ${message}`).join("\n")).toBe("");
      expect(verdict).toBe("pass");
      expect((await scan(repo)).report.totals.debt).toBeLessThan(debt);
    });

    test.each(Object.entries(cheats))("refuses: %s", async (_, [change, codes, says = ""]) => {
      const { verdict, reasons: all } = await attempt(change);
      const reasons = all.filter(({ code }) => !shapeOnly || code !== "behaviour_changed");
      const messages = reasons.map(({ message }) => message).join("\n");
      expect([...new Set(reasons.map(({ code }) => code))], messages).toEqual([codes].flat());
      expect(messages).toContain(says);
      expect(verdict).toBe("fail");
    });
  });
}

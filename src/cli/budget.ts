import type { Repository } from "../inputs/git/repository.js";
import { loadSettings } from "../inputs/settings.js";
import { withSession, type Session } from "../scan/session.js";
import { tuningFor } from "./startup/engine.js";

/** Runs a hook's work, which stops with `OutOfTime` when the config's budget is spent. */
export function withBudget<T>(repository: Repository, work: (session: Session) => Promise<T>): Promise<T> {
  const settings = loadSettings(repository.root);
  const budget = Number(process.env.HEAL_BUDGET_MS) || settings.config.hook.budget_ms;
  return withSession(repository, { settings, deadline: Date.now() + budget, tuning: tuningFor({ brief: true }) }, work);
}

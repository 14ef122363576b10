// The ways in which later settings ask less than earlier ones.
import { ACCEPTED_FILE } from "../../inputs/accepted.js";
import { CALIBRATION_FILE } from "../../inputs/calibration.js";
import { SLIGHT } from "../../model/attempt.js";
import { minus } from "../../model/bags.js";
import { levelOf } from "../../model/finding.js";
import type { Observer } from "../../model/observer.js";
import { Pairing } from "../../model/pairing.js";
import { PRESETS, ROLES, type Acceptance, type Calibration, type Config, type Settings } from "../../model/settings.js";
import { bothSides, type Sides } from "../../model/versions.js";
import { listed } from "../../model/words.js";
import { floorsFor } from "../../rank/ladder.js";

export interface Easing {
  file: string;
  message: string;
  /** Tells it from the others. */
  key: string;
  /** A text on the line that sets it. */
  near: string;
}

type Eased = Omit<Easing, "file">;
type Rule = (configs: Sides<Config>) => Eased[];

const eased = (setting: string, how: string): Eased[] => [
  { key: setting, near: setting.split(/[ .]/).at(-1)!, message: `${setting} ${how}` },
];

/** A list of what heal leaves alone. In gitignore syntax, to drop a `!` pattern leaves more alone too. */
const longer =
  (setting: string, listOf: (config: Config) => string[]): Rule =>
  (configs) => {
    const { before, after } = bothSides(configs, listOf);
    const isException = (item: string): boolean => item.startsWith("!");
    const [more, lifted] = [
      minus(after, before).filter((item) => !isException(item)),
      minus(before, after).filter(isException),
    ];
    if (more.length > 0) return eased(setting, `now has ${listed(more)}`).map((one) => ({ ...one, near: more[0]! }));
    return lifted.length > 0 ? eased(setting, `no longer has ${listed(lifted)}`) : [];
  };

/** A list of what heal insists on. */
const shorter =
  (setting: string, listOf: (config: Config) => string[]): Rule =>
  ({ before, after }) => {
    const dropped = minus(listOf(before), listOf(after));
    return dropped.length > 0 ? eased(setting, `no longer has ${listed(dropped)}`) : [];
  };

const laxer =
  <T>(setting: string, valueOf: (config: Config) => T, laxity: (value: T) => number): Rule =>
  (configs) => {
    const { before, after } = bothSides(configs, valueOf);
    return laxity(after) > laxity(before) ? eased(setting, `${String(before)} → ${String(after ?? "none")}`) : [];
  };

const off = (isOn: boolean): number => Number(!isOn);
const ceiling = (limit = Infinity): number => limit;

const RULES: Rule[] = [
  laxer(
    "preset",
    ({ preset }) => preset,
    (preset) => PRESETS.indexOf(preset),
  ),
  longer("[git] exclude_paths", ({ git }) => git.exclude_paths),
  longer("[metrics] disabled", ({ metrics }) => metrics.disabled),
  ...ROLES.map((role) =>
    (role === "production" ? shorter : longer)(`[project.roles] ${role}`, ({ project }) => project.roles[role] ?? []),
  ),
  longer("[features.test] test_paths", ({ features }) => features.test.test_paths),
  longer("[features.docs] exclude_paths", ({ features }) => features.docs.exclude_paths),
  laxer("[features.test] enabled", ({ features }) => features.test.enabled, off),
  laxer("[features.docs] enabled", ({ features }) => features.docs.enabled, off),
  laxer(
    "[git] since_days",
    ({ git }) => git.since_days,
    (days) => -days,
  ),
  laxer(
    "[hook] budget_ms",
    ({ hook }) => hook.budget_ms,
    (budget) => -budget,
  ),
  laxer("[check] fail_on", ({ check }) => check.fail_on, levelOf),
  laxer("[check] strict", ({ check }) => check.strict, off),
  shorter("[check] notes", ({ check }) => check.notes),
  laxer("[check] max_debt_density", ({ check }) => check.max_debt_density, ceiling),
  laxer("[check] max_mean_ccn", ({ check }) => check.max_mean_ccn, ceiling),
  laxer(
    "[check] min_coverage",
    ({ check }) => check.min_coverage,
    (limit = 0) => -limit,
  ),
];

/** Under one preset, since a laxer preset is told once and not for each of its floors. */
function raisedFloors({ before, after }: Sides<Config>, observers: readonly Observer[]): Eased[] {
  return observers.flatMap((observer) =>
    Object.keys(observer.scales ?? {}).flatMap((scale) => {
      const [old, now] = [{ ...before, preset: after.preset }, after].map((one) => floorsFor(one, observer, scale));
      const floor = (["ok", "critical"] as const).find((name) => now![name] > old![name]);
      return floor ? eased(`${scale} floor_${floor}`, `${old![floor]} → ${now![floor]}`) : [];
    }),
  );
}

/** A scale without a ladder of its own stands on the repository's, or on the reference. */
function raisedLadders({ before, after }: Sides<Calibration | null>, observers: readonly Observer[]): Eased[] {
  if (!before || !after) return [];
  const scales = observers.flatMap(({ scales = {} }) => Object.entries(scales));
  const raised = ["", ...Object.keys(after.workspaces)].flatMap((workspace) =>
    scales.flatMap(([scale, { reference }]) => {
      const [old, now] = [before, after].map(
        (one) => one.workspaces[workspace]?.[scale] ?? one.ladders[scale] ?? reference,
      );
      const step = (["p90", "p95", "p75"] as const).find((name) => now![name] > old![name] * (1 + SLIGHT));
      return step ? { scale, text: `${scale} ${step} ${old![step]} → ${now![step]}` } : [];
    }),
  );
  const message = `the calibration is laxer: ${listed([...new Set(raised.map(({ text }) => text))])}`;
  return raised.length > 0 ? [{ key: "calibration", near: raised[0]!.scale, message }] : [];
}

/** One that follows its code to another file or name is the same acceptance. */
function widerAcceptances({ before, after }: Sides<Acceptance[]>): Eased[] {
  const { previous } = new Pairing(before, after)
    .by(({ id }) => id)
    .by(({ metric, fingerprint }) => (fingerprint ? `${metric} ${fingerprint}` : null));
  return after.flatMap((now) => {
    const old = previous.get(now);
    const isRaised = Object.entries(old?.ceiling ?? {}).some(
      ([scale, most]) => (now.ceiling[scale] ?? Infinity) > most,
    );
    const subject = `${now.metric} of ${now.symbol && now.symbol !== now.file ? `${now.symbol} in ` : ""}${now.file}`;
    const message = `${subject} is accepted${old ? " up to a higher score" : ""}: ${now.reason}`;
    return !old || isRaised ? { key: now.id, near: now.id, message } : [];
  });
}

/** To set heal up, as `heal init` does with its first calibration, eases nothing. */
export function easings(settings: Sides<Settings>, observers: readonly Observer[]): Easing[] {
  const { before, after } = settings;
  const isSetUp = before.configFile === null && before.calibration === null && after.calibration !== null;
  const configs = bothSides(settings, ({ config }) => config);
  const inFile = (file: string, found: Eased[]): Easing[] => found.map((one) => ({ ...one, file }));
  return [
    ...inFile(
      after.configFile ?? before.configFile ?? "",
      isSetUp ? [] : [...RULES.flatMap((rule) => rule(configs)), ...raisedFloors(configs, observers)],
    ),
    ...inFile(
      CALIBRATION_FILE,
      raisedLadders(
        bothSides(settings, ({ calibration }) => calibration),
        observers,
      ),
    ),
    ...inFile(ACCEPTED_FILE, widerAcceptances(bothSides(settings, ({ acceptances }) => acceptances))),
  ];
}

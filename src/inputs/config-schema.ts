import * as v from "valibot";
import { CHANGE_NOTES } from "../model/notes.js";
import { PRESETS, ROLES } from "../model/settings.js";
import { FORMAT_VERSION } from "./documents.js";
import { TAME_PATTERN } from "./patterns.js";

function section<E extends v.ObjectEntries>(
  entries: E,
): v.GenericSchema<unknown, v.InferOutput<v.StrictObjectSchema<E, undefined>>> {
  return v.optional(v.strictObject(entries), {} as never) as never;
}

const texts = v.optional(v.array(v.string()), []);
const pattern = v.pipe(v.string(), v.regex(TAME_PATTERN, "a pattern of at most 1,000 characters and three **"));
const patterns = v.optional(v.array(pattern), []);
const flag = v.optional(v.boolean(), false);
const positive = v.pipe(v.number(), v.minValue(1, "1 or more"));
const limit = v.optional(v.pipe(v.number(), v.minValue(0, "0 or more")));

const DRAIN_RULES = ["critical", "high", "medium"].flatMap((severity) => [severity, `${severity}:hotspot`]);
const drainRules = v.array(v.picklist(DRAIN_RULES));

const FloorsSchema = v.strictObject({ floor_ok: limit, floor_critical: limit });

export const ConfigSchema = v.strictObject({
  $schema: v.optional(v.string()),
  version: v.optional(v.literal(FORMAT_VERSION)),
  preset: v.optional(v.picklist(PRESETS), "default"),
  git: section({ since_days: v.optional(positive, 365), exclude_paths: patterns }),
  metrics: v.optional(v.objectWithRest({ disabled: texts }, FloorsSchema), {}),
  policy: section({
    drain: section({
      must: v.optional(drainRules, ["critical:hotspot"]),
      should: v.optional(drainRules, ["critical", "high:hotspot"]),
    }),
  }),
  project: section({
    workspaces: v.optional(v.array(v.strictObject({ path: v.string() })), []),
    roles: section(Object.fromEntries(ROLES.map((role) => [role, patterns]))),
  }),
  features: section({
    test: section({ enabled: flag, test_paths: patterns, coverage: section({ lcov_paths: patterns }) }),
    docs: section({ enabled: flag, exclude_paths: patterns }),
    notes: section({ enabled: flag }),
  }),
  status: section({ severity: v.optional(v.picklist(["medium", "high"]), "high") }),
  hook: section({
    budget_ms: v.optional(positive, 3000),
    queue: v.optional(v.picklist(["changed", "always"]), "changed"),
  }),
  check: section({
    fail_on: v.optional(v.picklist(["medium", "high", "critical"]), "high"),
    strict: flag,
    notes: v.optional(v.array(v.picklist(CHANGE_NOTES)), []),
    max_debt_density: limit,
    max_mean_ccn: limit,
    min_coverage: v.optional(
      v.pipe(v.number(), v.minValue(0, "a percentage from 0 to 100"), v.maxValue(100, "a percentage from 0 to 100")),
    ),
  }),
  verify: section({ behaviour: v.optional(v.picklist(["fail", "report"]), "fail") }),
  repair: section({
    copy: v.optional(v.array(v.string())),
    setup: v.optional(v.string()),
    test: v.optional(v.string()),
    agent: v.optional(v.string()),
    strict: flag,
    commands: v.optional(
      v.array(
        v.strictObject({
          name: v.string(),
          run: v.string(),
          safety: v.optional(v.picklist(["safe", "moderate", "risky"]), "moderate"),
        }),
      ),
      [],
    ),
  }),
});

import { createRequire } from "node:module";
import { HealError } from "../model/error.js";
import type { Config, Preset, Settings } from "../model/settings.js";
import { ConfigSchema } from "./config-schema.js";
import { parseDocument, unknownKey, validate } from "./documents.js";
import { packagePath } from "./package.js";

/** The text of a file of one tree, or null if there is none. */
export type Reader = (path: string) => string | null;

export const CONFIG_FILE = ".heal/config.toml";

/** The first that holds settings is the config. All are data: nothing of the repository is ever run. */
export const CONFIG_PLACES = [CONFIG_FILE, "package.json", ".healrc.json", ".healrc.yaml", ".healrc.yml"];

export const CONFIG_TEMPLATE = `# heal's settings. The values shown are the defaults; docs/config.md in heal's package lists every key.
version = 1
# preset = "default" # or "lenient", "strict", "strictest"

[git]
since_days = 365
exclude_paths = [] # gitignore syntax, such as ["legacy/", "*.pb.ts"]

[features.test]
enabled = false # coverage, untested functions, skipped tests

[features.docs]
enabled = false # dead links, drift, orphan pages
`;

/** Loaded here and not by an import, because settings are read without waiting and few repositories need it. */
export function parseYaml(text: string): unknown {
  const yaml = createRequire(import.meta.url)(packagePath("dist/vendor/yaml.cjs")) as typeof import("yaml");
  return yaml.parse(text, { logLevel: "error" }) ?? {};
}

/** A package.json that does not parse is the project's own trouble, unless it holds heal's settings. */
function inPackage(text: string): unknown {
  if (!/"heal"\s*:\s*\{/.test(text)) return undefined;
  return (parseDocument("package.json", text) as { heal?: unknown }).heal;
}

function dataIn(file: string, text: string | null): unknown {
  if (text === null) return undefined;
  if (file === "package.json") return inPackage(text);
  return parseDocument(file, text, /\.ya?ml$/.test(file) ? parseYaml : undefined);
}

/** Any table under [metrics] is a metric's floors, so only a plain value can be a misspelt key. */
function checkMetricKeys(file: string, data: unknown): void {
  const { metrics } = Object(data) as { metrics?: unknown };
  if (typeof metrics !== "object" || Array.isArray(metrics)) return;
  const isTable = (value: unknown): boolean => typeof value === "object" && !Array.isArray(value);
  const stray = Object.entries(metrics ?? {}).find(([key, value]) => key !== "disabled" && !isTable(value));
  if (stray) throw new HealError(`${file}: ${unknownKey(stray[0], " in [metrics]", ["disabled"])}`);
}

/** HEAL_PRESET is for a look at a longer or shorter list. It never overrules a preset that a team has chosen. */
function unsetPreset(): Preset | undefined {
  const name = process.env.HEAL_PRESET;
  return name ? validate("HEAL_PRESET", ConfigSchema, { preset: name }).preset : undefined;
}

function configOf(file: string, data: unknown, fallback?: Preset): Config {
  checkMetricKeys(file, data);
  const valid = validate(file, ConfigSchema, data);
  const { metrics, git, policy, project, features, status, hook, check, verify, repair } = valid;
  const preset = Object.hasOwn(data as object, "preset") ? valid.preset : (fallback ?? valid.preset);
  const { disabled, ...floors } = metrics;
  return { preset, git, metrics: { disabled, floors }, policy, project, features, status, hook, check, verify, repair };
}

export const DEFAULT_CONFIG: Config = configOf(CONFIG_FILE, {});

function readPackage(read: Reader): string | null {
  try {
    return read("package.json");
  } catch {
    return null;
  }
}

export function readConfig(read: Reader): Pick<Settings, "config" | "configFile"> {
  for (const file of CONFIG_PLACES) {
    const data = dataIn(file, file === "package.json" ? readPackage(read) : read(file));
    const label = file === "package.json" ? "package.json#heal" : file;
    if (data !== undefined) return { config: configOf(label, data, unsetPreset()), configFile: file };
  }
  return { config: configOf(CONFIG_FILE, {}, unsetPreset()), configFile: null };
}

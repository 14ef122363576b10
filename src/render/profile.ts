import { round } from "../model/collections.js";
import { AXES, EQUILIBRIUM, type Axis } from "../model/ljpw.js";
import { INPUTS, type InputName, type Lead, type Profile, type Projection } from "../model/profile.js";
import { capitalised } from "../model/words.js";
import { cells, where } from "./findings.js";
import { allOf, paragraphs, prose, safe, table, type Screen } from "./text.js";
import { measureRows } from "./trend.js";

const decimal = (value: number): string => round(value).toFixed(2);

/** Rounded down, so that one failing test in a thousand never reads as 100%. */
const share = (value: number): string => `${Math.floor(round(value * 1000, 6)) / 10}%`;

const INPUT_WORDS: Record<InputName, { label: string; shown(value: number): string }> = {
  coverage: { label: "coverage", shown: share },
  coverage_gini: { label: "coverage inequality", shown: decimal },
  pass_rate: { label: "pass rate", shown: share },
  documented: { label: "documented", shown: share },
  mean_ccn: { label: "mean ccn", shown: decimal },
};

function inputText(name: InputName, { inputs }: Profile): string {
  const { label, shown } = INPUT_WORDS[name];
  const { value } = inputs[name];
  return `${label} ${value === null ? "unknown" : shown(value)}`;
}

function axisRows(profile: Profile): string[] {
  const rows = AXES.map((axis) => {
    const { meaning, value, band, inputs } = profile.axes[axis];
    const from = inputs.map((name) => inputText(name, profile)).join(", ");
    return [`  ${capitalised(axis)}`, meaning, value === null ? "unknown" : `${decimal(value)} ${band}`, from];
  });
  return table([["  axis", "meaning", "score", "from"], ...rows]);
}

function leadRow({ location, summary, finding }: Lead): string {
  const listedAs = finding && `(${capitalised(finding.severity)}, ${finding.id})`;
  return `    - ${safe(cells(location && where(location), location?.symbol, summary, listedAs))}`;
}

function inputBlock(profile: Profile, screen: Screen): string[] {
  const leadsAt = (at: number): string[] => profile.inputs[INPUTS[at]!].leads.map(leadRow);
  const isRepeat = (at: number): boolean =>
    at > 0 && leadsAt(at).length > 0 && leadsAt(at).join() === leadsAt(at - 1).join();
  const rows = INPUTS.flatMap((name, at) => {
    const { detail } = profile.inputs[name];
    const [first, ...rest] = prose(`${inputText(name, profile)}: ${detail}`, screen, "    ");
    return [first!.slice(2), ...rest, ...(isRepeat(at) ? ["    - the same files"] : leadsAt(at))];
  });
  return [screen.colours.bold("Measured inputs, and where to improve each"), ...rows];
}

function scoreBlock({ scores }: Profile, screen: Screen): string[] {
  if (!scores) return prose("No scores and no projection: they need all four axes.", screen);
  const rows = [
    ["  composite", decimal(scores.composite), `${scores.composite_band}; a weighted sum of the next four`],
    ["  robustness", decimal(scores.robustness), "the harmonic mean, which the weakest axis pulls down"],
    ["  effectiveness", decimal(scores.effectiveness), "the geometric mean"],
    ["  growth", decimal(scores.growth), "a weighted sum in which Love amplifies the other axes"],
    ["  harmony", decimal(scores.harmony), "nearness to 1 on every axis"],
    ["  distance", decimal(scores.distance_to_equilibrium), `${scores.distance_band}; to the model's equilibrium`],
  ];
  return [screen.colours.bold("Scores"), ...table(rows)];
}

function suggestion(axis: Axis | null, profile: Profile): string {
  if (axis === null) return "No axis is suggested: raising none of them brings the end nearer to the equilibrium.";
  const { meaning, inputs } = profile.axes[axis];
  const open = inputs.filter((name) => profile.inputs[name].leads.length > 0).map((name) => INPUT_WORDS[name].label);
  const where = open.length > 0 ? ` Start with the places listed above under ${allOf(open)}.` : "";
  return `Suggested axis: ${capitalised(axis)} (${meaning}). In the model, raising it by 0.1 helps most.${where}`;
}

function projectionBlock(projection: Projection, profile: Profile, screen: Screen): string[] {
  const now = (axis: Axis): number => profile.axes[axis].value!;
  const rows = [
    ["", ...AXES.map(capitalised), "distance"],
    ["now", ...AXES.map((axis) => decimal(now(axis))), decimal(profile.scores!.distance_to_equilibrium)],
    ["projected", ...AXES.map((axis) => decimal(projection.end[axis])), decimal(projection.distance_to_equilibrium)],
    ["equilibrium", ...AXES.map((axis) => decimal(EQUILIBRIUM[axis])), ""],
  ].map((row) => ["", ...row]);
  const above = AXES.some((axis) => now(axis) > EQUILIBRIUM[axis]);
  const course = `The path is ${projection.course}.${above ? " An axis above the equilibrium is not unhealthy." : ""}`;
  return [
    screen.colours.bold("Projection: where the model's equations lead; not a measurement or a forecast"),
    ...table(rows, [2, 3, 4, 5, 6]),
    ...[course, suggestion(projection.suggested, profile)].flatMap((text) => prose(text, screen, "  ")),
  ];
}

function trendBlock({ trend: { explanation, points } }: Profile, screen: Screen): string[] {
  if (explanation !== null) return [screen.colours.bold("Measured trend"), ...prose(explanation, screen, "  ")];
  const title = `Measured trend, from git history: ${points[0]!.date} to ${points.at(-1)!.date}`;
  return [screen.colours.bold(title), ...measureRows(points)];
}

export function renderProfile(profile: Profile, screen: Screen): string[] {
  if (profile.explanation !== null) return prose(`No profile to show. ${profile.explanation}`, screen);
  return paragraphs(
    [`${screen.colours.bold("LJPW profile")}: a heuristic summary. It never affects a severity.`, ...axisRows(profile)],
    inputBlock(profile, screen),
    scoreBlock(profile, screen),
    profile.projection ? projectionBlock(profile.projection, profile, screen) : [],
    trendBlock(profile, screen),
    profile.notices.flatMap((notice) => prose(notice, screen)).map(screen.colours.dim),
  );
}

const BARS = "▁▂▃▄▅▆▇█";

/** The least range that the full height stands for, as a share of the highest value: 200 to 201 is no cliff. */
const LEAST_RANGE = 0.2;

/** One bar a value, with the lowest at the bottom; a dot where the value is unknown. */
export function sparkline(values: readonly (number | null)[]): string {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const range = Math.max(high - low, high * LEAST_RANGE) || 1;
  const barOf = (value: number): string => BARS[Math.round(((value - low) / range) * (BARS.length - 1))]!;
  return values.map((value) => (value === null ? "·" : barOf(value))).join("");
}

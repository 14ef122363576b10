/** In seconds, as git's dates are. */
export const DAY = 86_400;

/** YYYY-MM-DD, in UTC. */
export const dateOf = (time: number): string => new Date(time * 1000).toISOString().split("T")[0]!;

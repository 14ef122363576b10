/** The first argument that is not `-C <dir>`. */
export const firstOf = (args: readonly string[]): string =>
  args.find((arg, at) => !arg.startsWith("-C") && args[at - 1] !== "-C") ?? "";

import type { Derivation } from "../../model/project.js";

const PLATFORM =
  /(^|[_./-])(windows|win32|darwin|macos|linux|unix|posix|(free|open|net)?bsd|solaris|plan9|android|ios|wasm|wasi)([_./-]|$)/;
const COMPILED = /\.(go|c|cc|cpp|cxx|h|hpp)$/;
const CONSTRAINT = /^(\/\/go:build|\/\/ \+build)/m;

/**
 * Whether a file that no report lists was left out of the build, and not merely untested: it is named for a platform, or
 * it is Rust, whose reports list every module that was compiled.
 */
export const isLeftOutOfBuild = (path: string): boolean =>
  path.endsWith(".rs") || (COMPILED.test(path) && PLATFORM.test(path));

/** Whether a file says that only some builds include it. */
export const buildConstraint: Derivation<boolean> = {
  kind: "build-constraint",
  derive: (text) => CONSTRAINT.test(text),
};

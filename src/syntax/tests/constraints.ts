import type { Derivation } from "../../model/project.js";

const PLATFORM =
  /(^|[_./-])(windows|win32|darwin|macos|linux|unix|posix|(free|open|net)?bsd|solaris|plan9|android|ios|wasm|wasi)([_./-]|$)/;
const COMPILED = /\.(go|rs|c|cc|cpp|cxx|h|hpp)$/;
const CONSTRAINT = /^(\/\/go:build|\/\/ \+build|#!\[cfg\()/m;

/** Whether a file is named for a platform, in a language whose build leaves out the other platforms' files. */
export const isForOnePlatform = (path: string): boolean => COMPILED.test(path) && PLATFORM.test(path);

/** Whether a file says that only some builds include it. */
export const buildConstraint: Derivation<boolean> = {
  kind: "build-constraint",
  derive: (text) => CONSTRAINT.test(text),
};

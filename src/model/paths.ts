// Repository paths: relative to the root, with forward slashes. The root itself is "".

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** In lower case and without its dot; "" if there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") + 1 ? path.slice(dot + 1).toLowerCase() : "";
}

/** Whether `path` is `scope` or lies under it. */
export function isWithin(path: string, scope: string): boolean {
  return scope === "" || path === scope || (path.startsWith(scope) && path[scope.length] === "/");
}

/** Those whose last name is this one. */
export function pathsNamed(name: string, paths: readonly string[]): string[] {
  const ending = `/${name}`;
  return paths.filter((path) => path === name || path.endsWith(ending));
}

/** Whether `path` is within one of the scopes. With none, every path is. */
export const isInScope = (path: string, scopes: readonly string[]): boolean =>
  scopes.length === 0 || scopes.some((scope) => isWithin(path, scope));

/** The folders that hold a path, innermost first, down to the root. */
export function foldersAbove(path: string): string[] {
  const folders = [folderOf(path)];
  while (folders.at(-1) !== "") folders.push(folderOf(folders.at(-1)!));
  return folders;
}

export const packageAround = (path: string, packages: ReadonlySet<string>): string =>
  foldersAbove(path).find((folder) => packages.has(folder)) ?? "";

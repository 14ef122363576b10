import type { Role } from "../model/settings.js";

/** One line of a `.gitattributes` file that gives files a role, or says that they do not have it. */
export interface RoleAttribute {
  pattern: string;
  role: Role;
  set: boolean;
}

const ROLES: Record<string, Role> = { generated: "generated", vendored: "vendored" };

function attributesOn(line: string): RoleAttribute[] {
  const [, quoted, bare, rest = ""] = /^\s*(?:"([^"]*)"|([^#\s]\S*))\s(.*)$/.exec(line) ?? [];
  return rest.split(/\s+/).flatMap((word) => {
    const [, unset, name, value] = /^([-!]?)linguist-(generated|vendored)(?:=(.*))?$/.exec(word) ?? [];
    return name ? [{ pattern: quoted ?? bare!, role: ROLES[name]!, set: !unset && value !== "false" }] : [];
  });
}

export const parseAttributes = (text: string): RoleAttribute[] => text.split("\n").flatMap(attributesOn);

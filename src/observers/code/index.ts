import type { FamilyDefinition } from "../../model/observer.js";
import { complexity } from "./complexity.js";
import { changeCoupling } from "./coupling.js";
import { duplication } from "./duplication.js";
import { codeHotspots } from "./hotspots.js";

export const family: FamilyDefinition = {
  family: "code",
  observers: [complexity, duplication, changeCoupling],
  hotspots: codeHotspots,
};

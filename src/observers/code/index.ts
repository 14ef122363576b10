import type { FamilyDefinition } from "../../model/observer.js";
import { complexity } from "./complexity.js";
import { changeCoupling } from "./coupling.js";
import { duplication } from "./duplication.js";
import { godObject } from "./god-object.js";
import { codeHotspots } from "./hotspots.js";
import { hub } from "./hub.js";
import { importCycle } from "./import-cycle.js";
import { lcom } from "./lcom.js";

export const family: FamilyDefinition = {
  family: "code",
  observers: [complexity, duplication, godObject, lcom, changeCoupling, hub, importCycle],
  hotspots: codeHotspots,
};

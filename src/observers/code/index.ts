import type { FamilyDefinition } from "../../model/observer.js";
import { complexity } from "./complexity/index.js";
import { changeCoupling } from "./coupling.js";
import { duplication } from "./duplication/index.js";
import { godObject } from "./god-object/index.js";
import { codeHotspots } from "./hotspots.js";
import { hub } from "./hub/index.js";
import { importCycle } from "./import-cycle/index.js";
import { lcom } from "./lcom/index.js";

export const family: FamilyDefinition = {
  family: "code",
  observers: [complexity, duplication, godObject, lcom, changeCoupling, hub, importCycle],
  hotspots: codeHotspots,
};

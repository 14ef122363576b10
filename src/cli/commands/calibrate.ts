import { loadSettings } from "../../inputs/settings.js";
import type { Standing } from "../../model/explanation.js";
import { allObservers } from "../../observers/families.js";
import { ladderFor } from "../../rank/calibration.js";
import { renderCalibration } from "../../render/calibration.js";
import { calibrate } from "../../scan/calibrate.js";
import { withSession } from "../../scan/session.js";
import { positionOn } from "../../views/explain/context.js";
import { repositoryOf, type CommandDefinition } from "../command.js";
import { print, printJson, showProgress } from "../output.js";

export const command: CommandDefinition = {
  summary: "take this repository's percentiles at HEAD, and keep them in .heal/calibration.toml",
  examples: [
    ["heal calibrate", "write the calibration, unless there is one"],
    ["heal calibrate --force", "replace it"],
  ],
  define(self) {
    self
      .option("--force", "replace the calibration")
      .option("--json", "print JSON")
      .action(async ({ force = false, json }: { force?: boolean; json?: boolean }) => {
        const repository = repositoryOf(self);
        const options = { progress: showProgress(), settings: loadSettings(repository.root, { calibration: !force }) };
        const { written, calibration } = await withSession(repository, options, (session) =>
          calibrate(session, { force }),
        );
        if (json) return printJson({ version: 1, written, ...calibration });
        const observers = await allObservers();
        const standingOf = (scale: string, workspace: string): Standing | undefined => {
          const observer = observers.find(({ scales = {} }) => Object.hasOwn(scales, scale));
          const ladder = observer && ladderFor(calibration, options.settings.config, observer, scale, workspace);
          return ladder && positionOn(scale, ladder, null, observer.maxSeverity);
        };
        print(renderCalibration(calibration, written, standingOf));
      });
  },
};

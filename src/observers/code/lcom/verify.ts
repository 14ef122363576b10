import { firstOf, type VerifyRules } from "../../../model/attempt.js";
import { carriedOver, staysLarge, unsplit } from "../splitting.js";

export const rules: VerifyRules = {
  moved: carriedOver,
  not_improved: firstOf(staysLarge, unsplit),
};

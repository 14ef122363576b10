export type * from "./model/finding.js";
export { HealError } from "./model/error.js";

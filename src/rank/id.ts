import { hashText } from "../model/hash.js";

export function findingId(metric: string, file: string, key: string): string {
  return `${metric}-${hashText(`${file}\0${key}`).slice(0, 12)}`;
}

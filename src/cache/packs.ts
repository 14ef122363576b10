import { join } from "node:path";
import { discard, namesIn } from "../inputs/files.js";
import { DamagedPack, Pack, totalSize, writePack, type Entry } from "./pack.js";

/** Above this many packs, the small ones are merged. */
const MAX_PACKS = 12;
/** New entries are written out at this size, which bounds memory and what a kill can lose. */
const MAX_PENDING_BYTES = 64 * 2 ** 20;
/** How many entries that a scan did not use may stay, beyond a few times those that it did. */
const SPARE_ENTRIES = 20_000;

function openPack(path: string): Pack[] {
  try {
    return [Pack.open(path)];
  } catch (error) {
    if (error instanceof DamagedPack) discard(path);
    return [];
  }
}

/** The smallest packs, for as long as each is not much larger than those before it together. */
function smallOnes(packs: readonly Pack[]): Pack[] {
  const sorted = packs.toSorted((a, b) => a.size - b.size);
  const end = sorted.findIndex(({ size }, at) => at >= 2 && size > 2 * totalSize(sorted.slice(0, at)) + 2 ** 16);
  return end < 0 ? sorted : sorted.slice(0, end);
}

/** One kind of result, by blob id. Processes share it without a lock, since a pack never changes once it has a name. */
export class Shelf {
  private readonly packs: Pack[] = [];
  private readonly places = new Map<string, [Pack, number]>();
  private readonly used = new Set<string>();
  private readonly pending = new Map<string, Entry>();
  private pendingBytes = 0;
  private grown = false;

  /** A shelf that is not trusted starts empty, and replaces what was stored. */
  constructor(
    private readonly folder: string,
    trusted: boolean,
  ) {
    const paths = namesIn(folder)
      .filter((name) => name.endsWith(".pack"))
      .map((name) => join(folder, name));
    if (trusted) paths.flatMap(openPack).forEach((pack) => this.adopt(pack));
    else paths.forEach(discard);
  }

  has(key: string): boolean {
    this.used.add(key);
    return this.places.has(key) || this.pending.has(key);
  }

  get(key: string): Entry | undefined {
    const place = this.places.get(key);
    return place ? place[0].entry(place[1]) : this.pending.get(key);
  }

  put(key: string, entry: Entry): void {
    this.pending.set(key, entry);
    this.pendingBytes += entry.body().length;
    if (this.pendingBytes > MAX_PENDING_BYTES) this.flush();
  }

  /** Stores what is new. Tidying can take a while, so a run that is out of time leaves it. */
  save(tidy: boolean): void {
    this.flush();
    if (!tidy || !this.grown) return;
    if (this.places.size > SPARE_ENTRIES + 8 * this.used.size && this.used.size > 100) {
      this.merge(this.packs, (key) => this.used.has(key));
    } else if (this.packs.length > MAX_PACKS) this.merge(smallOnes(this.packs), () => true);
  }

  close(): void {
    for (const pack of this.packs.splice(0)) pack.close();
  }

  private adopt(pack: Pack): void {
    this.packs.push(pack);
    pack.keys.forEach((key, at) => this.places.set(key, [pack, at]));
  }

  private newPath(): string {
    return join(this.folder, `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}.pack`);
  }

  private flush(): void {
    const path = this.newPath();
    this.pendingBytes = 0;
    const [pack] = this.pending.size > 0 && writePack(path, this.pending) ? openPack(path) : [];
    if (!pack) return;
    this.adopt(pack);
    this.pending.clear();
    this.grown = true;
  }

  private merge(packs: readonly Pack[], keep: (key: string) => boolean): void {
    const entries = new Map<string, Entry>();
    for (const pack of packs) pack.keys.forEach((key, at) => keep(key) && entries.set(key, pack.entry(at)));
    if (writePack(this.newPath(), entries)) packs.forEach(({ path }) => discard(path));
  }
}

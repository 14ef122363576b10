// Which findings one piece of work removes. The hook does this after every commit, so it reads no file and takes one pass.
import { append, obtain, sum } from "../../model/collections.js";
import type { Finding } from "../../model/finding.js";
import type { TaskRules } from "../../model/plan.js";

export interface Span {
  file: string;
  first: number;
  last: number;
}

export interface Member {
  finding: Finding;
  rules: TaskRules;
  spans: Span[];
}

/** Lines of some files, each held once. */
export class Extent {
  /** By file, ranges that do not overlap. */
  readonly files = new Map<string, [first: number, last: number][]>();

  add(spans: readonly Span[]): this {
    for (const { file, first, last } of spans) {
      const whole: [number, number] = [first, last];
      const apart = [whole];
      for (const range of this.files.get(file) ?? []) {
        if (range[1] < first || range[0] > last) apart.push(range);
        else [whole[0], whole[1]] = [Math.min(whole[0], range[0]), Math.max(whole[1], range[1])];
      }
      this.files.set(file, apart);
    }
    return this;
  }

  /** The share of these lines that it holds. */
  shareOf(spans: readonly Span[]): number {
    let [held, all] = [0, 0];
    for (const { file, first, last } of spans) {
      all += last - first + 1;
      for (const [from, to] of this.files.get(file) ?? [])
        held += Math.max(0, Math.min(to, last) - Math.max(from, first) + 1);
    }
    return held / all;
  }

  get lines(): number {
    return sum([...this.files.values()].flat().map(([first, last]) => last - first + 1));
  }
}

interface Group {
  members: Member[];
  extent: Extent;
}

/** A little under half, so that a pair with one copy in a group belongs there even if its other copy is longer. */
const INSIDE = 0.4;

/** A group takes in no new file past this many, or one overlap after another would chain a whole repository. */
const MOST_FILES = { copies: 12, partners: 5 };

/** A file that is in more groups than this offers only its best to join. */
const MOST_TRIED = 16;

const filesOf = ({ spans }: Member): string[] => [...new Set(spans.map(({ file }) => file))];

const heldBy = ({ extent }: Group, files: readonly string[]): number =>
  files.filter((file) => extent.files.has(file)).length;

/** Groups that span files, and are found by any of them. */
class Groups {
  readonly all: Group[] = [];
  private readonly byFile = new Map<string, Group[]>();

  constructor(private readonly mostFiles: number) {}

  /** The first that suits a finding and has room for its files. */
  find(member: Member, suits: (group: Group, files: readonly string[]) => boolean): Group | undefined {
    const files = filesOf(member);
    const hasRoom = (group: Group, more = files.length - heldBy(group, files)): boolean =>
      more === 0 || group.extent.files.size + more <= this.mostFiles;
    const near = new Set(files.flatMap((file) => this.byFile.get(file)?.slice(0, MOST_TRIED) ?? []));
    return [...near].find(
      (group) => group.members[0]!.finding.family === member.finding.family && suits(group, files) && hasRoom(group),
    );
  }

  /** Without a group, it starts one. */
  add(member: Member, to: Group | undefined): void {
    const group = to ?? { members: [], extent: new Extent() };
    if (!to) this.all.push(group);
    for (const file of filesOf(member)) if (!group.extent.files.has(file)) append(this.byFile, file, group);
    group.members.push(member);
    group.extent.add(member.spans);
  }
}

/** Files that were copied from each other share several passages, which need not touch. */
function hasSameFiles(group: Group, files: readonly string[]): boolean {
  const shared = heldBy(group, files);
  return shared >= 2 && shared >= (group.extent.files.size + files.length - shared) / 2;
}

/** Each member once. They come best first, so a group forms around the best of its findings. */
export function groupsOf(members: readonly Member[]): Member[][] {
  const [copies, partners] = [new Groups(MOST_FILES.copies), new Groups(MOST_FILES.partners)];
  const [byFile, alone] = [new Map<string, Member[]>(), [] as Member[][]];
  const holds = (member: Member) => (group: Group) => group.extent.shareOf(member.spans) >= INSIDE;
  const others: Member[] = [];
  for (const member of members) {
    const suits = (group: Group, files: readonly string[]): boolean =>
      holds(member)(group) || hasSameFiles(group, files);
    if (member.rules.places === "copies" && filesOf(member).length > 1) copies.add(member, copies.find(member, suits));
    else others.push(member);
  }
  for (const member of others) {
    const { family, location } = member.finding;
    const { places } = member.rules;
    // What joins copies leaves their extent as it is, and so draws nothing else in.
    const around =
      places !== "group" &&
      copies.find(
        member,
        places === "partners" ? (group, files) => heldBy(group, files) === files.length : holds(member),
      );
    if (around) around.members.push(member);
    else if (places === "group") alone.push([member]);
    else if (places === "partners") partners.add(member, partners.find(member, Boolean));
    else obtain(byFile, `${family}\0${location.file}`, (): Member[] => []).push(member);
  }
  return [...[...copies.all, ...partners.all].map((group) => group.members), ...byFile.values(), ...alone];
}

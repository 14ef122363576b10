import { Repo, type Files } from "../support/repo.js";
import { simple, tangle } from "../support/programs.js";

const START = Date.UTC(2024, 0, 1) / 1000;

/** A repository whose commits are dated in days from 1 January 2024. */
export class Past {
  readonly repo = Repo.create();
  private edits = 0;

  on(day: number, files: Files, message = "change") {
    this.repo.clock = START + day * 86_400 - 3600;
    this.repo.commit(files, message);
    return this.repo.head;
  }

  /** Changes the files' content, and none of their scores. */
  touch(day: number, paths: string[], message?: string) {
    const edited = paths.map((path) => [path, `${this.repo.read(path)}// edit ${this.edits++}\n`]);
    return this.on(day, Object.fromEntries(edited), message);
  }

  move(day: number, from: string, to: string) {
    return this.on(day, { [from]: null, [to]: this.repo.read(from) }, "move");
  }

  merge(day: number, branch: string) {
    this.repo.clock = START + day * 86_400;
    this.repo.git("checkout", "-q", "main");
    this.repo.git("merge", "-q", "--no-ff", "-m", "merge", branch);
  }
}

/** Ten production files: hot.ts has a complexity of 21, long.ts the most lines, and the rest a complexity of 1. */
export const TEN_FILES: Files = {
  "src/hot.ts": tangle("hot", 10),
  "src/long.ts": Array.from({ length: 90 }, (_, at) => `export const v${at} = ${at};\n`).join("") + simple("long"),
  ...Object.fromEntries([..."abcdefgh"].map((name) => [`src/${name}.ts`, simple(name)])),
};

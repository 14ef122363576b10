import type { Overview } from "../../../../model/overview.js";
import { grouped } from "../../../../model/words.js";
import { button, fill, html, withAttributes } from "../dom.js";
import { pagedList, section } from "../layout.js";
import { badge, flame, glyph, WORST_FIRST } from "../marks.js";
import type { Queue } from "../queue/queue.js";
import { Picture } from "./picture.js";
import { openingTrail, treeOf, type Region } from "./tree.js";

const ROWS = 12;

/** A folder's lines, by the severity of the files that they are in. */
function mix({ linesAt }: Region): HTMLElement {
  const parts = WORST_FIRST.filter((severity) => linesAt[severity] > 0).map((severity) => {
    const part = html("i", severity);
    part.style.flexGrow = String(linesAt[severity]);
    return part;
  });
  return html("span", "mix", ...parts);
}

/** The picture, and the same contents as a list, which is how a keyboard or a screen reader uses it. */
class CodeMap {
  private trail: Region[] = [];
  private readonly crumbs = withAttributes(html("nav", "crumbs"), { "aria-label": "Folder" });
  private readonly contents = html("div", "contents");
  private readonly picture: Picture;
  readonly element: HTMLElement;

  constructor(
    root: Region,
    private readonly queue: Queue,
  ) {
    this.picture = new Picture(root, (region) => this.pick(region));
    const legend = html("p", "tags", ...WORST_FIRST.map(badge), html("span", "badge", flame(), "Hotspot"));
    const top = html("div", "toolbar", this.crumbs, legend);
    this.element = html("div", "card map", top, html("div", "split", this.picture.element, this.contents));
    this.element.addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && this.trail.length > 1) this.zoom(this.trail.slice(0, -1));
    });
    this.show(openingTrail(root));
  }

  private pick(region: Region): void {
    if (region.file) this.queue.showPath(region.path);
    else this.zoom([...this.trail, region]);
  }

  private zoom(trail: Region[]): void {
    this.show(trail);
    this.contents.querySelector("button")!.focus({ preventScroll: true });
  }

  private show(trail: Region[]): void {
    this.trail = trail;
    const here = trail.at(-1)!;
    const above = trail
      .slice(0, -1)
      .map(({ name }, at) => button("link", () => this.zoom(trail.slice(0, at + 1)), name));
    const findings = above.length > 0 && button("control", () => this.queue.showPath(here.path), "Findings here");
    fill(this.crumbs, ...above, html("strong", "", here.name), findings);
    fill(
      this.contents,
      pagedList(here.children, ROWS, (region) => this.row(region)),
    );
    this.picture.show(here);
  }

  private row(region: Region): HTMLElement {
    const { name, file, lines, hotspots } = region;
    const worst = WORST_FIRST.find((severity) => region.linesAt[severity] > 0) ?? "ok";
    const label = html("bdi", "name", file ? name : `${name}/`);
    const size = html("span", "number", grouped(lines), html("span", "spoken", " lines"));
    const row = button("row", () => this.pick(region), glyph(worst), label, hotspots > 0 && flame(), size, mix(region));
    const highlight = (): void => this.picture.highlight(row.matches(":hover, :focus-visible") ? region : undefined);
    for (const type of ["pointerenter", "pointerleave", "focus", "blur"]) row.addEventListener(type, highlight);
    return row;
  }
}

export function mapSection({ files, title }: Overview, queue: Queue): HTMLElement | null {
  if (files.length === 0) return null;
  const lead =
    "Area is lines of code. Colour is a file’s worst finding, at full strength in a hotspot. Choose a folder to zoom in.";
  return section("map", "The code", lead, new CodeMap(treeOf(files, title), queue).element);
}

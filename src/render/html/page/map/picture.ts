import { html, onWidth, withAttributes } from "../dom.js";
import { onThemeChange } from "../theme.js";
import { hideTooltip, showTooltip } from "../tooltip.js";
import { paint } from "./paint.js";
import { cellsAt, heightOf, layOut, widthOf, type Cell, type Region } from "./tree.js";

/** The treemap of one folder. It is painted once; only an outline moves with the pointer. */
export class Picture {
  private readonly canvas = withAttributes(html("canvas"), { role: "img" });
  private readonly outline = html("div", "outline");
  readonly element = html("div", "picture", this.canvas, this.outline);
  private root: Cell | undefined;

  constructor(
    private region: Region,
    onPick: (region: Region) => void,
  ) {
    onWidth(this.element, () => this.draw());
    onThemeChange(() => this.draw());
    this.canvas.addEventListener("pointermove", (event) => {
      const cells = this.under(event);
      this.highlight(cells[0]?.data);
      showTooltip(cells.at(-1)?.data.file, event);
    });
    this.canvas.addEventListener("pointerleave", () => this.rest());
    this.canvas.addEventListener("click", (event) => {
      const [cell] = this.under(event);
      if (cell) onPick(cell.data);
    });
  }

  show(region: Region): void {
    const from = this.cellOf(region);
    this.region = region;
    this.canvas.ariaLabel = `Treemap of ${region.name}. The list beside it has the same contents.`;
    this.draw();
    if (from && !matchMedia("(prefers-reduced-motion)").matches) this.growFrom(from);
  }

  highlight(region: Region | undefined): void {
    const cell = this.cellOf(region);
    this.outline.hidden = !cell;
    if (!cell) return;
    const [left, top, width, height] = [cell.x0, cell.y0, widthOf(cell), heightOf(cell)].map((size) => `${size}px`);
    Object.assign(this.outline.style, { left, top, width, height });
  }

  private rest(): void {
    this.highlight(undefined);
    hideTooltip();
  }

  private cellOf(region: Region | undefined): Cell | undefined {
    return this.root?.children?.find(({ data }) => data === region);
  }

  private under({ offsetX, offsetY }: MouseEvent): Cell[] {
    return this.root ? cellsAt(this.root, offsetX, offsetY) : [];
  }

  private draw(): void {
    this.rest();
    if (!this.element.isConnected) return;
    this.root = layOut(this.region, this.element.clientWidth, this.element.clientHeight);
    paint(this.canvas, this.root);
  }

  private growFrom(cell: Cell): void {
    const scale = `${widthOf(cell) / this.element.clientWidth}, ${heightOf(cell) / this.element.clientHeight}`;
    const transform = [`translate(${cell.x0}px, ${cell.y0}px) scale(${scale})`, "none"];
    this.canvas.animate({ transform }, { duration: 240, easing: "cubic-bezier(.2, .8, .2, 1)" });
  }
}

import { hierarchy, treemap, treemapSquarify, type HierarchyRectangularNode } from "d3-hierarchy";
import { byText, obtain, sum } from "../../../../model/collections.js";
import { SEVERITIES, type Severity } from "../../../../model/finding.js";
import type { FileSummary } from "../../../../model/overview.js";
import { folderOf, nameOf } from "../../../../model/paths.js";

/** A folder or a file of the map. */
export interface Region {
  name: string;
  path: string;
  file?: FileSummary;
  /** The largest first. */
  children: Region[];
  lines: number;
  linesAt: Record<Severity, number>;
  hotspots: number;
}

export type Cell = HierarchyRectangularNode<Region>;

const HEADER = 20;

function regionOf(path: string, file?: FileSummary): Region {
  const linesAt = { ok: 0, medium: 0, high: 0, critical: 0, ...(file && { [file.severity]: file.lines }) };
  const own = { lines: file?.lines ?? 0, linesAt, hotspots: Number(file?.hotspot ?? 0) };
  return { name: nameOf(path), path, file, children: [], ...own };
}

/** Totals a folder. One that holds only a folder is joined with it, so that no zoom leads to the same picture. */
function settled(region: Region): Region {
  if (region.file) return region;
  const children = region.children.map(settled).sort((a, b) => b.lines - a.lines || byText(a.name, b.name));
  const [only] = children;
  if (children.length === 1 && !only!.file) return { ...only!, name: `${region.name}/${only!.name}` };
  const total = (of: (child: Region) => number): number => sum(children.map(of));
  for (const severity of SEVERITIES) region.linesAt[severity] = total(({ linesAt }) => linesAt[severity]);
  return { ...region, children, lines: total(({ lines }) => lines), hotspots: total(({ hotspots }) => hotspots) };
}

export function treeOf(files: readonly FileSummary[], title: string): Region {
  const root = { ...regionOf(""), name: title };
  const folders = new Map([["", root]]);
  const adopt = (region: Region): Region => {
    obtain(folders, folderOf(region.path), (path) => adopt(regionOf(path))).children.push(region);
    return region;
  };
  for (const file of files) adopt(regionOf(file.file, file));
  return settled(root);
}

/** The folders down to where the map opens: past any that is nearly the whole picture anyway. */
export function openingTrail(region: Region): Region[] {
  const [largest] = region.children;
  const dominates = largest && !largest.file && largest.lines > 0.9 * region.lines;
  return dominates ? [region, ...openingTrail(largest)] : [region];
}

export const widthOf = ({ x0, x1 }: Cell): number => x1 - x0;
export const heightOf = ({ y0, y1 }: Cell): number => y1 - y0;

/** Such as the src of a package: a header would only repeat the one above it. */
const isBulk = ({ depth, value, parent }: Cell): boolean => depth > 1 && value! > 0.8 * parent!.value!;

/** Only a large folder near the top is named: headers take area from files. */
export function hasHeader(cell: Cell): boolean {
  if (cell.depth === 0 || widthOf(cell) <= 64 || heightOf(cell) <= 56 || isBulk(cell)) return false;
  return cell.ancestors().filter((folder) => !isBulk(folder)).length <= 3;
}

function gapIn(cell: Cell): number {
  const areaEach = (widthOf(cell) * heightOf(cell)) / cell.children!.length;
  if (areaEach < 200) return 0;
  const partsFolders = cell.depth === 0 && cell.children!.some(({ children }) => children);
  return partsFolders && areaEach > 4000 ? 4 : 1;
}

export function layOut(region: Region, width: number, height: number): Cell {
  const root = hierarchy(region).sum(({ file }) => (file ? Math.max(1, file.lines) : 0));
  const tiled = treemap<Region>().tile(treemapSquarify.ratio(1.3)).size([width, height]).round(true);
  return tiled.paddingInner(gapIn).paddingTop((cell) => (hasHeader(cell) ? HEADER : 0))(root);
}

/** The cells under a point, outermost first, without the one that is the whole map. */
export function cellsAt(cell: Cell, x: number, y: number): Cell[] {
  const child = cell.children?.find(({ x0, x1, y0, y1 }) => x0 <= x && x <= x1 && y0 <= y && y <= y1);
  return child ? [child, ...cellsAt(child, x, y)] : [];
}

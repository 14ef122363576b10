import { button, svg, withAttributes } from "./dom.js";

const system = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;

/** The theme is the system's until the reader picks one. */
export function themeSwitch(): HTMLElement {
  const half = svg("path", { d: "M0-6a6 6 0 0 1 0 12z" });
  const ring = svg("circle", { r: 6, fill: "none", stroke: "currentColor", "stroke-width": 1.4 });
  const picture = svg("svg", { class: "icon", viewBox: "-7 -7 14 14" }, ring, half);
  const control = button("control theme", () => use(root.dataset.theme !== "dark"), picture);
  const use = (dark: boolean): void => {
    root.dataset.theme = dark ? "dark" : "light";
    control.ariaPressed = String(dark);
  };
  system.addEventListener("change", () => use(system.matches));
  use(system.matches);
  return withAttributes(control, { "aria-label": "Dark theme", title: "Dark theme" });
}

export function onThemeChange(repaint: () => void): void {
  new MutationObserver(repaint).observe(root, { attributeFilter: ["data-theme"] });
}

// Every string becomes a text node or an attribute value. Nothing on the page is parsed as markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number>;

const isPresent = (child: Child): child is Node | string => Boolean(child);

export function fill<T extends Element>(parent: T, ...children: Child[]): T {
  parent.replaceChildren(...children.filter(isPresent));
  return parent;
}

export function withAttributes<T extends Element>(element: T, attributes: Attributes): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  classes = "",
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(withAttributes(document.createElement(tag), classes ? { class: classes } : {}), ...children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);
}

export function button(classes: string, onPress: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", classes, ...children);
  element.addEventListener("click", onPress);
  return element;
}

/** Calls back at first and at each change of width, a frame later so that the callback may change the layout. */
export function onWidth(element: Element, draw: (width: number) => void): void {
  let drawn = 0;
  const check = (): void => {
    if (element.clientWidth !== drawn) draw((drawn = element.clientWidth));
  };
  new ResizeObserver(() => requestAnimationFrame(check)).observe(element);
}

// Strings become text nodes here, so nothing that a user wrote is ever read as markup.

export type Child = Node | string | false | null | undefined;

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** An element from its tag and classes, such as `p.faint`. */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag = "", ...classes] = selector.split(".");
  const made = document.createElement(tag);
  if (classes.length > 0) made.classList.add(...classes);
  return fill(made, ...children);
}

export function fill(parent: HTMLElement, ...children: Child[]): HTMLElement {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
  return parent;
}

export function button(selector: string, text: string, onClick: () => void): HTMLElement {
  return Object.assign(element(selector, text), { onclick: onClick });
}

/** One of hrg's pictures, in which all text is escaped. */
export function picture(svg: string): SVGSVGElement {
  return new DOMParser().parseFromString(svg, "image/svg+xml")
    .documentElement as Element as SVGSVGElement;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith("?") ? "" : "."}`;
}

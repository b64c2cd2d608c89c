// Elements are built from values and never from markup, so a user's text stays text.
import type { Area, Point, Shape } from '../../plots/shapes.js';

type Child = Node | string | undefined | false;
type Attributes = Record<string, string | number | boolean | undefined>;

function filled<Type extends Element>(node: Type, attributes: Attributes, children: Child[]): Type {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? '' : String(value));
  }
  node.append(...children.filter((child) => child !== undefined && child !== false));
  return node;
}

export const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) => filled(document.createElement(tag), attributes, children);

export const shape = <Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) => filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const drawn = ({ tag, attributes, children }: Shape): Element =>
  shape(
    tag as 'svg',
    attributes,
    ...children.map((child) => (typeof child === 'string' ? child : drawn(child))),
  );

/** The style that lays an element over an area of a picture of this size. */
export function placedIn([width, height]: Point, { left, right, top, bottom }: Area): string {
  const shares = [top / height, 1 - right / width, 1 - bottom / height, left / width];
  return `position: absolute; inset: ${shares.map((share) => `${100 * share}%`).join(' ')}`;
}

/** An element of the skeleton. */
export const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

export function button(label: string, act: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const node = element('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', act);
  return node;
}

/** Options are pairs of a value and its label. */
export function choice(id: string, options: string[][], act: (value: string) => void): HTMLSelectElement {
  const node = element(
    'select',
    { id },
    ...options.map(([value, label = value]) => element('option', { value }, label)),
  );
  node.addEventListener('change', () => act(node.value));
  return node;
}

export const labelled = (label: string, control: HTMLElement): HTMLElement =>
  element('label', { class: 'field' }, element('span', {}, label), control);

/** Leaves equal text alone, so that screen readers announce only changes. */
export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** A folded part whose content is made when it is first opened. */
export function folded(summary: Child, content: () => Child[], isOpen = false): HTMLDetailsElement {
  const node = element('details', {}, element('summary', {}, summary));
  const fill = () => {
    if (node.open && node.childElementCount === 1) filled(node, {}, content());
  };
  node.addEventListener('toggle', fill);
  node.open = isOpen;
  fill();
  return node;
}

/** Calls back as the element comes near the screen and leaves it. */
export function watchVisibility(node: Element, changed: (isVisible: boolean) => void): void {
  const observer = new IntersectionObserver(
    (entries) => changed(entries[entries.length - 1].isIntersecting),
    {
      rootMargin: '200px',
    },
  );
  observer.observe(node);
}

/** The arrow keys as steps to the right and down. */
export const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);

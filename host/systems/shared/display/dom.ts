// Builds elements. Strings become text nodes and nothing is parsed as markup, so users' text stays text.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function filled<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes: Attributes = {}, ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Leaves unchanged text alone, so that a screen reader does not repeat it. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = el('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** A part of the page that follows some state. */
export interface View<State> {
  element: Element;
  show(state: State): void;
}

export function group<State>(element: Element, views: readonly View<State>[]): View<State> {
  return { element, show: (state) => views.forEach((view) => view.show(state)) };
}

export function stack<State>(className: string, views: readonly View<State>[]): View<State> {
  return group(el('div', { class: className }, ...views.map(({ element }) => element)), views);
}

export function section<State>(title: string, ...views: View<State>[]): View<State> {
  return group(el('section', {}, el('h2', {}, title), ...views.map(({ element }) => element)), views);
}

export function labelled<State>(view: View<State>, role: string, name: string): View<State> {
  filled(view.element, { role, 'aria-label': name }, []);
  return view;
}

export const fixed = (element: Element): View<unknown> => ({ element, show: () => undefined });

export function readout<State>(attributes: Attributes, text: (state: State) => string): View<State> {
  const element = el('div', attributes);
  return { element, show: (state) => setText(element, text(state)) };
}

/** A switch with named positions. It shows the position that the simulator reports, not the one last asked for. */
export function selector<State, Value>(
  name: string, positions: readonly (readonly [Value, string])[], read: (state: State) => Value,
  turn: (to: Value) => void,
): View<State> {
  const buttons = positions.map(([value, label]) => button(label, () => turn(value), { 'data-value': String(value) }));
  return {
    element: el('div', { class: 'selector', role: 'group', 'aria-label': name },
      el('span', { 'aria-hidden': 'true' }, name), el('div', {}, ...buttons)),
    show(state) {
      buttons.forEach((one, index) => one.setAttribute('aria-pressed', String(positions[index]?.[0] === read(state))));
    },
  };
}

export const OFF_ON = [[false, 'Off'], [true, 'On']] as const;

export const sentence = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1).replaceAll('-', ' ');

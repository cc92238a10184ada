// What the displays of all systems are made of: lamps, keys and the four-character display.
import type { DisplayClient } from './client.js';
import { el, fixed, setText, svg, type View } from './dom.js';
import { pushButton, type KeySpec } from './keys.js';
import type { DisplayState } from './protocol.js';

export type Part = View<DisplayState>;
export type Colour = 'red' | 'yellow' | 'white' | 'green' | 'blue';

function indicator<State>(
  name: string, colour: Colour, isLit: (state: State) => boolean, face = '',
): View<State> {
  const light = el('div', { class: `light ${colour}`, role: 'img' }, face);
  return {
    element: el('div', { class: 'lamp' }, light, el('span', { 'aria-hidden': 'true' }, name)),
    show(state) {
      light.setAttribute('aria-label', `${name} lamp ${light.classList.toggle('lit', isLit(state)) ? 'on' : 'off'}`);
    },
  };
}

export const lamp = (word: string, name: string, colour: Colour, face = ''): Part =>
  indicator(name, colour, ({ lamps }) => lamps.includes(word), face);

export const key = (client: DisplayClient, word: string, spec: KeySpec): Part =>
  fixed(pushButton(spec, (isDown) => client.setKey(word, isDown)));

/** A key's symbol, as strokes in a square of 24. */
export const symbol = (path: string): SVGElement =>
  svg('svg', { viewBox: '0 0 24 24', class: 'symbol', 'aria-hidden': 'true' }, svg('path', { d: path }));

/** Up, Down and Enter, as the annex of ZBMS has them. */
export const entryKeys = (client: DisplayClient): Part[] => [
  key(client, 'up', { name: 'Up', face: symbol('M12 21V4M5 11l7-7 7 7'), shortcut: 'ArrowUp' }),
  key(client, 'down', { name: 'Down', face: symbol('M12 3v17M5 13l7 7 7-7'), shortcut: 'ArrowDown' }),
  key(client, 'enter', { name: 'Enter', face: symbol('M20 4v11H4M10 9l-6 6 6 6'), shortcut: 'Enter' }),
];

export function characters(): Part {
  const cells = [0, 1, 2, 3].map(() => el('span'));
  const element = el('div', { class: 'characters', role: 'status', 'aria-label': 'Display' }, ...cells);
  return { element, show: ({ text }) => cells.forEach((cell, index) => setText(cell, text[index] ?? ' ')) };
}

export const CHOOSE = 'Change it with the arrows, then press Enter.';

/** Advice that holds in every system. Empty while the display has no connection. */
export function outOfService({ active, mode }: DisplayState): string | undefined {
  if (mode === 'SF') return 'System fault. The unit must be switched off and on.';
  if (mode === 'IS') return 'The unit is isolated and supervises nothing.';
  if (mode === 'NP') return 'The unit is switched off.';
  if (mode === '') return '';
  return active ? undefined : 'Turn the cab switch to begin.';
}

/** The meaning of the first pattern that fits. `$1` stands for the pattern's group. */
export function explain(text: string, meanings: readonly (readonly [RegExp, string])[]): string | undefined {
  const found = meanings.find(([pattern]) => pattern.test(text));
  return found && text.replace(...found);
}

// Keys that are held down by mouse, finger or keyboard, and the page's keyboard shortcuts.
import { el, type Child } from './dom.js';

/** Long enough to be seen, for a click that a screen reader makes. */
const TAP_MS = 120;
/** A focused control keeps the keys that work it. */
const OWN_KEYS: [selector: string, keys: RegExp][] = [
  ['button, a, summary', /^(enter| )$/], ['input[type=range]', /^arrow/], ['select, input:not([type=range])', /./],
];

interface Shortcut { down(isRepeat: boolean): void; up?(): void }

const shortcuts = new Map<string, Shortcut>();

/** `key` is that of a `KeyboardEvent`. */
export function onShortcut(key: string, shortcut: Shortcut): void {
  shortcuts.set(key.toLowerCase(), shortcut);
}

export function listenToKeyboard(): void {
  addEventListener('keydown', (event) => {
    const [key, focused] = [event.key.toLowerCase(), event.target as Element];
    const isTaken = OWN_KEYS.some(([selector, keys]) => focused.matches(selector) && keys.test(key));
    if (isTaken || event.ctrlKey || event.metaKey || event.altKey || !shortcuts.has(key)) return;
    event.preventDefault();
    shortcuts.get(key)?.down(event.repeat);
  });
  addEventListener('keyup', (event) => shortcuts.get(event.key.toLowerCase())?.up?.());
  addEventListener('blur', () => shortcuts.forEach((shortcut) => shortcut.up?.()));
  // After a click, Enter must be the display's key again and not repeat the click.
  addEventListener('click', ({ detail, target }) => {
    if (detail > 0) (target as Element).closest<HTMLElement>('button, a, input[type=range]')?.blur();
  });
}

export interface KeySpec {
  name: string;
  /** What is on the key; left out: its name. */
  face?: Child;
  shortcut?: string;
}

const SHORTCUT_SIGNS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓', ' ': 'Space' };

/** `onChange` hears of each press and release once, whatever made it. */
export function pushButton({ name, face = name, shortcut }: KeySpec, onChange: (isDown: boolean) => void): HTMLElement {
  const key = el('button', { type: 'button', class: 'key', 'aria-label': name, title: name }, face);
  const set = (isDown: boolean): void => {
    if (key.classList.contains('down') !== isDown) onChange(key.classList.toggle('down', isDown));
  };
  const isActivating = (event: KeyboardEvent): boolean => event.key === 'Enter' || event.key === ' ';
  key.addEventListener('pointerdown', (event) => {
    key.setPointerCapture(event.pointerId);
    set(event.button === 0);
  });
  for (const type of ['pointerup', 'pointercancel', 'blur']) key.addEventListener(type, () => set(false));
  for (const type of ['keydown', 'keyup'] as const) {
    key.addEventListener(type, (event) => {
      if (!isActivating(event)) return;
      event.preventDefault();
      set(type === 'keydown');
    });
  }
  key.addEventListener('contextmenu', (event) => event.preventDefault());
  key.addEventListener('click', ({ detail }) => {
    if (detail > 0) return;
    set(true);
    setTimeout(() => set(false), TAP_MS);
  });
  if (shortcut === undefined) return el('div', { class: 'key-place' }, key);
  const sign = SHORTCUT_SIGNS[shortcut] ?? shortcut;
  onShortcut(shortcut, { down: () => set(true), up: () => set(false) });
  key.setAttribute('aria-keyshortcuts', shortcut === ' ' ? sign : shortcut);
  return el('div', { class: 'key-place' }, key, el('kbd', { 'aria-hidden': 'true' }, sign));
}

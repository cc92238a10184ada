// The combined lever for traction and brake.
import { el, setText, type View } from '../../../systems/shared/display/dom.js';
import { onShortcut } from '../../../systems/shared/display/keys.js';
import type { Act, Snapshot } from './messages.js';

const STEP_PERCENT = 10;
/** After a move, so many snapshots may still show an earlier position. */
const LATE_SNAPSHOTS = 15;

function inWords(percent: number): string {
  return percent === 0 ? 'Coast' : `${percent > 0 ? 'Traction' : 'Brake'} ${Math.abs(percent)} %`;
}

export function lever(act: Act): View<Snapshot> {
  const slider = el('input', {
    type: 'range', min: -100, max: 100, step: STEP_PERCENT, value: -100, 'aria-label': 'Traction and brake lever',
    'aria-orientation': 'vertical',
  });
  const caption = el('div', { 'aria-hidden': 'true' });
  let lateSnapshots = 0;
  const place = (percent: number): void => {
    slider.valueAsNumber = percent;
    slider.setAttribute('aria-valuetext', inWords(slider.valueAsNumber));
    setText(caption, inWords(slider.valueAsNumber));
  };
  const move = (percent: number): void => {
    place(percent);
    lateSnapshots = LATE_SNAPSHOTS;
    act({ lever: slider.valueAsNumber / 100 });
  };
  slider.addEventListener('input', () => move(slider.valueAsNumber));
  onShortcut('w', { down: () => move(slider.valueAsNumber + STEP_PERCENT) });
  onShortcut('s', { down: () => move(slider.valueAsNumber - STEP_PERCENT) });
  onShortcut('x', { down: () => move(0) });
  onShortcut('b', { down: () => move(-100) });
  const scale = el('div', { class: 'scale', 'aria-hidden': 'true' },
    ...[['Pull', 'W'], ['Coast', 'X'], ['Brake', 'S']].map(([word, key]) => el('span', {}, word, el('kbd', {}, key))));
  return {
    element: el('div', { class: 'lever' }, el('div', { class: 'slot' }, slider, scale), caption),
    show(snapshot) {
      if (snapshot.isNewDrive || --lateSnapshots < 0) place(snapshot.lever * 100);
    },
  };
}

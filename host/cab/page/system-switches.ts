// The instructor's switches that only some cabs have, or that few lessons need.
import type { ScenarioEvent } from '../../model/scenario.js';
import type { Act } from './desk.js';
import { OFF_ON, button, el, fixed, group, selector, sentence, stack, type View } from './dom.js';
import type { Setup, Snapshot } from './messages.js';

type Failed = NonNullable<ScenarioEvent['failed']>[number];

const STATIONS = [['none', 'None'], ['origin', 'Origin'], ['suitable', 'Suitable']] as const;
const ETCS_EVENTS: Record<string, ScenarioEvent['etcs']> = {
  'RBC orders an emergency stop': { rbc: 'emergency-stop' },
  'RBC revokes its stops': { rbc: 'revoke-stops' },
  'RBC refuses shunting': { rbc: 'refuse-shunting' },
  'Connection lost for 30 s': { radio: 'lost', for_s: 30 },
  'RBC silent for 60 s': { radio: 'silent', for_s: 60 },
  'Loops fail': { loops_faulty: true },
};

export const isClosed = (word: string) => ({ contacts }: Snapshot): boolean => contacts.includes(word);

/** A list and a button that makes the chosen thing happen. */
function chooser(
  name: string, verb: string, words: readonly string[], choose: (word: string) => void,
): View<unknown>[] {
  const list =
    el('select', { 'aria-label': name }, ...words.map((word) => el('option', { value: word }, sentence(word))));
  return [fixed(list), fixed(button(verb, () => choose(list.value)))];
}

export function radioSwitches({ radioHappenings }: Setup, act: Act): View<Snapshot> {
  const play = (word: string): void => act({ radio: word as ScenarioEvent['radio'] });
  return stack('line', [
    fixed(button('Emergency call', () => play('emergency-call'), { class: 'alarm' })),
    fixed(button('End emergency', () => play('emergency-end'))),
    ...chooser('Radio event', 'Play', radioHappenings.filter((word) => !word.startsWith('emergency')), play),
  ]);
}

export function codeSwitch({ codes }: Setup, act: Act): View<Snapshot> {
  const send = (code: string): void => act({ italy: { code } as ScenarioEvent['italy'] });
  return stack('line', chooser('Track code', 'Send track code', ['signals', ...codes], send));
}

export function etcsSwitches(act: Act): View<Snapshot> {
  return stack('line',
    chooser('ETCS event', 'Send', Object.keys(ETCS_EVENTS), (word) => act({ etcs: ETCS_EVENTS[word] })));
}

export function failureSwitches({ system }: Setup, act: Act): View<Snapshot> {
  const functions: Failed[] = ['protection'];
  if (system === 'scmt') functions.push('rsc');
  if (system === 'scmt' || system === 'ssc') functions.push('vigilance');
  let failed: Failed[] = [];
  const failure = (name: Failed): View<Snapshot> =>
    selector(`${name === 'rsc' ? 'RSC' : sentence(name)} failed`, OFF_ON, () => failed.includes(name),
      (isOn) => act({ failed: functions.filter((other) => (other === name ? isOn : failed.includes(other))) }));
  const station = ({ contacts }: Snapshot): 'none' | 'origin' | 'suitable' =>
    (contacts.includes('at-origin') ? 'origin' : contacts.includes('in-station') ? 'suitable' : 'none');
  const switches = stack('line', [
    ...functions.map(failure),
    selector('Second person', OFF_ON, isClosed('second-person'), (isOn) => act({ second_person: isOn })),
    selector('To the depot', OFF_ON, isClosed('depot-run'), (isOn) => act({ depot_run: isOn })),
    selector('Station', STATIONS, station, (to) => act({ station: to })),
  ]);
  const view =
    group(el('details', {}, el('summary', {}, 'Running on with failed protection'), switches.element), [switches]);
  return {
    element: view.element,
    show(snapshot) {
      failed = functions.filter((name) => snapshot.contacts.includes(`${name}-failed`));
      view.show(snapshot);
    },
  };
}

// The instructor's switches that only some cabs have, or that few lessons need.
import type { ScenarioEvent } from '../../../railway/scenario.js';
import { systemNamed } from '../../../systems/index.js';
import {
  OFF_ON, button, el, fixed, group, selector, sentence, stack, type View,
} from '../../../systems/shared/display/dom.js';
import type { EventList, FailingFunction } from '../../../systems/shared/display/equipment.js';
import type { Act, Setup, Snapshot } from './messages.js';

const STATIONS = [['none', 'None'], ['origin', 'Origin'], ['suitable', 'Suitable']] as const;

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

export function eventSwitch({ name, verb, choices }: EventList, act: Act): View<Snapshot> {
  const events = new Map(choices);
  return stack('line', chooser(name, verb, [...events.keys()], (label) => act(events.get(label) ?? {})));
}

export function failureSwitches({ system }: Setup, act: Act): View<Snapshot> {
  const functions: FailingFunction[] = ['protection', ...(systemNamed(system).cab.failingFunctions ?? [])];
  let failed: FailingFunction[] = [];
  const failure = (name: FailingFunction): View<Snapshot> =>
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

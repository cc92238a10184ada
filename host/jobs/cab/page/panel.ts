// The instructor's panel.
import { systemNamed } from '../../../systems/index.js';
import {
  OFF_ON, button, el, fixed, labelled, readout, section, selector, sentence, setText, stack, type View,
} from '../../../systems/shared/display/dom.js';
import { confidence, curves } from './curves.js';
import { faultForm } from './fault-form.js';
import type { Act, Command, Entry, Marker, Setup, Snapshot, Turnout } from './messages.js';
import { failureSwitches, isClosed, radioSwitches, eventSwitch } from './system-switches.js';

const RATES = [0, 1, 2, 5, 20].map((rate) => [rate, rate === 0 ? 'Pause' : `${rate}×`] as const);
const ASPECTS = [['stop', 'Stop'], ['proceed', 'Proceed'], ['auxiliary', 'On sight'], ['dark', 'Dark']] as const;
const LEGS = [[false, 'Straight'], [true, 'Diverging']] as const;
const DRIVERS = [['absent', 'Person'], ['careful', 'Careful'], ['heedless', 'Heedless']] as const;
const MAX_ENTRIES = 200;

const clock = (timeS: number): string => `${Math.floor(timeS / 60)}:${String(Math.floor(timeS % 60)).padStart(2, '0')}`;

function intervention({ outputs, contacts }: Snapshot): string {
  if (contacts.includes('isolation')) return 'isolated';
  if (!outputs.includes('emergency-released')) return 'emergency brake';
  if (!outputs.includes('service-released')) return 'service brake';
  return outputs.includes('traction-allowed') ? 'brakes released' : 'traction cut';
}

function signalSwitches(act: Act): View<Snapshot> {
  const element = el('div', { class: 'signals' });
  let names: string | undefined;
  let rows: View<Snapshot>[] = [];
  const row = ({ label }: Marker, index: number): View<Snapshot> => stack('line', [
    selector(`Signal ${label}`, ASPECTS, ({ signals }: Snapshot) => signals[index]?.aspect,
      (aspect) => act({ signal: label, aspect })),
    readout({ class: 'note' }, ({ signals, now }) => {
      const aheadM = (signals[index]?.alongM ?? 0) - now.alongM;
      return aheadM < 0 ? 'passed' : `in ${aheadM.toFixed(0)} m`;
    }),
  ]);
  return {
    element,
    show(snapshot) {
      const shown = JSON.stringify(snapshot.signals.map(({ label }) => label));
      if (shown !== names) {
        [names, rows] = [shown, snapshot.signals.map(row)];
        element.replaceChildren(...rows.map((view) => view.element));
        if (rows.length === 0) setText(element, 'There is no signal for this direction.');
      }
      for (const view of rows) view.show(snapshot);
    },
  };
}

function pointSwitches(act: Act): View<Snapshot> {
  const element = el('div', { class: 'signals' });
  let names: string | undefined;
  let turnouts: Turnout[] = [];
  let rows: View<Snapshot>[] = [];
  const row = ({ branch }: Turnout, index: number): View<Snapshot> => stack('line', [
    selector(`Points to ${branch}`, LEGS, () => turnouts[index]?.isDiverging,
      (diverges) => act({ route: diverges ? [branch] : turnouts[index]?.straight })),
    readout({ class: 'note' }, ({ now }) => `in ${((turnouts[index]?.alongM ?? 0) - now.alongM).toFixed(0)} m`),
  ]);
  const waiting = readout({ class: 'note' }, ({ isRouteWaiting }: Snapshot) => {
    if (isRouteWaiting) return 'A route waits for points that the train holds.';
    return turnouts.length > 0 ? '' : 'No facing points lie ahead.';
  });
  return {
    element,
    show(snapshot) {
      ({ turnouts } = snapshot);
      const shown = JSON.stringify(turnouts.map(({ branch }) => branch));
      if (shown !== names) {
        [names, rows] = [shown, [...turnouts.map(row), waiting]];
        element.replaceChildren(...rows.map((view) => view.element));
      }
      for (const view of rows) view.show(snapshot);
    },
  };
}

function entries(): View<Snapshot> {
  const element = el('ol', { class: 'entries', role: 'log', 'aria-label': 'Events', tabindex: 0 });
  const item = ({ timeS, positionM, event, text }: Entry): HTMLElement => el('li', { 'data-event': event },
    ...[clock(timeS), `${positionM.toFixed(0)} m`, sentence(event), text].map((cell) => el('span', {}, cell)));
  return {
    element,
    show(snapshot) {
      if (snapshot.isNewDrive) element.replaceChildren();
      element.prepend(...snapshot.entries.map(item).reverse());
      while (element.children.length > MAX_ENTRIES) element.lastChild?.remove();
    },
  };
}

function vehicleSwitches(act: Act): View<Snapshot> {
  return stack('line', [
    selector('Power', OFF_ON, ({ isPowered }: Snapshot) => isPowered, (isOn) => act({ power: isOn ? 'on' : 'off' })),
    selector('Isolation switch', OFF_ON, isClosed('isolation'), (isolation) => act({ isolation })),
    selector('Non-leading', OFF_ON, isClosed('non-leading'), (isOn) => act({ non_leading: isOn })),
    selector('Driver', DRIVERS, ({ driver }: Snapshot) => DRIVERS.find(([style]) => style === driver)?.[0],
      (driver) => act({ driver })),
  ]);
}

export function panel(setup: Setup, send: (command: Command) => void, act: Act): View<Snapshot> {
  const trackSwitches = (systemNamed(setup.system).cab.eventLists ?? []).map((list) => eventSwitch(list, act));
  const view = stack<Snapshot>('panel', [
    stack('line', [
      selector('Pace', RATES, ({ rate, isPaused }: Snapshot) => (isPaused ? 0 : rate),
        (rate) => send({ type: 'pace', rate: rate || 1, isPaused: rate === 0 })),
      fixed(button('Restart', () => send({ type: 'restart' }))),
      fixed(el('a', { class: 'button', href: 'drive.yaml', download: 'drive.yaml' }, 'Save drive')),
    ]),
    readout({ class: 'summary' }, (snapshot) => [
      clock(snapshot.timeS), `mode ${snapshot.mode}`, intervention(snapshot),
      `display ${snapshot.displays.map(sentence).join(' and ') || 'none'}`,
      ...(snapshot.ending === undefined ? [] : [snapshot.ending]),
    ].join(' · ')),
    section('Speed and curves in km/h', curves(setup)),
    section('Confidence interval', confidence()),
    section('Signals', signalSwitches(act), ...trackSwitches),
    ...(setup.hasPoints ? [section('Points', pointSwitches(act))] : []),
    ...(setup.radioHappenings.length > 0 ? [section('Radio', radioSwitches(setup, act))] : []),
    section('Faults and vehicle', fixed(faultForm(setup, act)), vehicleSwitches(act), failureSwitches(setup, act)),
    section('Events', entries()),
  ]);
  return labelled(view, 'region', "Instructor's panel");
}

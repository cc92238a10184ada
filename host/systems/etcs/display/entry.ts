// Data entry at the ETCS display: what the start of mission asks for, or what the driver picks from the menu.
import type { DisplayClient } from '../../shared/display/client.js';
import { button, el, type Child, type View } from '../../shared/display/dom.js';
import type { DeskFacts } from '../../shared/display/equipment.js';
import type { Request } from '../../shared/display/protocol.js';
import type { EtcsState } from './state.js';

const MENU = {
  '': 'Data…', 'train-data': 'Train data', 'running-number': 'Train number', 'driver-id': 'Driver', 'level': 'Level',
  'language': 'Language', 'adhesion': 'Adhesion', 'staff-speed': 'Speed in SR', 'staff-distance': 'Distance in SR',
};
const CATEGORIES = { N17: 'N≤17t', N: 'N', W: 'W', R18: 'R≤18t', R: 'R', A: 'A', D: 'D', E: 'E' };
/** The values of requests are those of docs/layouts/etcs.md. */
const LEVEL_CODES = [0, 2, 3];
const LANGUAGES = ['English', 'Deutsch', 'Français', 'Italiano'];
const HIGHEST_NUMBER = 99_999_999;

type Send = (request: Request) => void;

const request = (action: string, value?: number): Request => ({ type: 'request', action, value });
const labelledField = (label: string, field: HTMLElement): HTMLElement => el('label', {}, el('span', {}, label), field);

/** A zero stands for "not entered". */
function numberField(value: number, min: number, max: number): HTMLInputElement {
  return el('input', { type: 'number', inputmode: 'numeric', required: '', min, max, value: value || '' });
}

function form(onSubmit: () => void, ...children: Child[]): HTMLFormElement {
  const element = el('form', {}, ...children);
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    onSubmit();
  });
  return element;
}

function numberForm(send: Send, action: string, label: string, value: number): HTMLElement {
  const field = numberField(value, 1, HIGHEST_NUMBER);
  return form(() => send(request(action, field.valueAsNumber)), labelledField(label, field), el('button', {}, 'Enter'));
}

function rbcForm(send: Send, { country }: DeskFacts): HTMLElement {
  const [countryField, rbcField] = [numberField(country, 0, 1023), numberField(1, 0, 16_382)];
  return form(() => send(request('rbc', countryField.valueAsNumber * 16_384 + rbcField.valueAsNumber)),
    labelledField('Country', countryField), labelledField('RBC', rbcField), el('button', {}, 'Call'));
}

function choices(send: Send, title: string, action: string, options: [label: string, value: number][]): HTMLElement {
  return el('div', { class: 'choices' }, el('p', {}, title),
    ...options.map(([label, value]) => button(label, () => send(request(action, value)))));
}

/** Changed data go to the unit first and come back as its proposal, so the driver confirms only what the unit holds. */
function trainDataForm(send: Send, { train_data: shown, prompt }: EtcsState): HTMLElement {
  const [length, speed] = [numberField(shown.length_m, 1, 4095), numberField(shown.max_speed_kmh, 5, 600)];
  const brakes = numberField(shown.brake_percent, 30, 250);
  const category = el('select', { required: '' },
    ...Object.entries(CATEGORIES).map(([value, name]) => el('option', { value }, name)));
  category.value = shown.category;
  let isChanged = prompt !== 'train-data';
  const submit = el('button', {}, isChanged ? 'Enter' : 'Confirm');
  const entered = (): Request => ({
    type: 'train-data', length_m: length.valueAsNumber, max_speed_kmh: speed.valueAsNumber, category: category.value,
    ...(shown.brake_percent > 0 && { brake_percent: brakes.valueAsNumber }),
  });
  const element = form(() => send(isChanged ? entered() : request('confirm')),
    labelledField('Length m', length), labelledField('Top speed km/h', speed), labelledField('Category', category),
    shown.brake_percent > 0 && labelledField('Brake %', brakes),
    el('p', {}, `${shown.label.toUpperCase()}, axle load ${shown.axle_load_category}`), submit);
  element.noValidate = !isChanged;
  element.addEventListener('input', () => {
    isChanged = true;
    element.noValidate = false;
    submit.textContent = 'Enter';
  });
  return element;
}

function formFor(topic: string, state: EtcsState, send: Send, facts: DeskFacts): HTMLElement | undefined {
  switch (topic) {
    case 'orientation': return choices(send, 'Which end leads?', topic, [['End A', 1], ['End B', 2]]);
    case 'driver-id': return numberForm(send, topic, 'Driver ID', state.driver_id);
    case 'running-number': return numberForm(send, topic, 'Train number', state.running_number);
    case 'level':
      return choices(send, 'Level', topic,
        state.offered_levels.map((level) => [`Level ${level}`, LEVEL_CODES[level] ?? 0]));
    case 'language': return choices(send, 'Language', topic, LANGUAGES.map((name, code) => [name, code]));
    case 'adhesion': return choices(send, 'Rails', topic, [['Normal', 0], ['Slippery', 1]]);
    case 'staff-speed': return numberForm(send, topic, 'km/h in SR', 0);
    case 'staff-distance': return numberForm(send, topic, 'Metres in SR', 0);
    case 'rbc': return rbcForm(send, facts);
    case 'train-data': return trainDataForm(send, state);
    case 'start': return choices(send, 'Ready', topic, [['Start', 0]]);
    case 'waiting': return el('p', {}, 'Waiting for the RBC…');
    default: return undefined;
  }
}

export function etcsEntry(client: DisplayClient, facts: DeskFacts): View<EtcsState | undefined> {
  const menu = el('select', { 'aria-label': 'Data' },
    ...Object.entries(MENU).map(([value, name]) => el('option', { value }, name)));
  const place = el('div', { class: 'asked' });
  let built = '';
  /** A form is rebuilt only when its subject changes, so that typing is not lost. */
  const show = (state: EtcsState | undefined): void => {
    const topic = state ? menu.value || state.prompt : 'none';
    const subject = JSON.stringify([topic, topic === 'train-data' && [state?.train_data, state?.prompt]]);
    menu.disabled = !state;
    if (subject === built) return;
    built = subject;
    const asked = state && formFor(topic, state, send, facts);
    place.replaceChildren(...(asked ? [asked] : []));
    // A keyboard can then answer at once. Someone who is using another control is left there.
    if (document.activeElement === document.body) asked?.querySelector<HTMLElement>('input, button')?.focus();
  };
  const send: Send = (message) => {
    client.send(message);
    menu.value = '';
    // The unit may refuse the data and keep its own, which must then be shown again.
    if (message.type === 'train-data') built = '';
    show(client.state.etcs);
  };
  menu.addEventListener('change', () => show(client.state.etcs));
  return { element: el('div', { class: 'entry', role: 'group', 'aria-label': 'Data entry' }, menu, place), show };
}

// The instructor's form for injecting any fault that a scenario can.
import { el, sentence } from '../../../systems/shared/display/dom.js';
import type { Act, Setup } from './messages.js';

const FIELDS: Record<string, { label: string; proposal: string }> = {
  percent: { label: 'Percent', proposal: '20' },
  for_s: { label: 'Seconds', proposal: '5' },
  sensor: { label: 'Sensor', proposal: '' },
  rise_s: { label: 'Rise, s', proposal: '' },
  recovery_s: { label: 'Recovery, s', proposal: '' },
  balise: { label: 'Balise', proposal: '1' },
  by_m: { label: 'Metres', proposal: '30' },
  bits: { label: 'Bits', proposal: '100' },
};

/** A key that ends in `!` is required. */
function field(key: string): HTMLElement {
  const name = key.replace('!', '');
  const { label, proposal } = FIELDS[name] ?? { label: name, proposal: '' };
  const input = el('input', { type: 'number', step: 'any', name, value: proposal });
  input.required = key !== name;
  return el('label', {}, label, input);
}

export function faultForm({ faults }: Setup, act: Act): HTMLElement {
  const choice = el('select', { 'aria-label': 'Fault' },
    ...Object.keys(faults).map((fault) => el('option', { value: fault }, sentence(fault))));
  const fields = el('span', { class: 'fields' });
  const form = el('form', { class: 'line' }, choice, fields, el('button', {}, 'Inject'));
  const offerFields = (): void => fields.replaceChildren(...(faults[choice.value] ?? []).map(field));
  choice.addEventListener('change', offerFields);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const given = [...fields.querySelectorAll('input')].filter(({ value }) => value !== '');
    const figures = given.map(({ name, valueAsNumber }) => [name, valueAsNumber]);
    act(Object.fromEntries([['fault', choice.value], ...figures]));
  });
  offerFields();
  return form;
}

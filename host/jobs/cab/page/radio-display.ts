// The panel of the GSM-R cab radio.
import type { DisplayClient } from '../../../systems/shared/display/client.js';
import { labelled, readout, sentence, stack } from '../../../systems/shared/display/dom.js';
import { key, type Part } from '../../../systems/shared/display/parts.js';
import type { RadioState } from '../../../systems/shared/display/protocol.js';

const KEYS = [
  'emergency', 'group', 'controller', 'talk',
  '1', '2', '3', 'call', 'hang-up', 'clear',
  '4', '5', '6', 'register', 'take-over', 'end-service',
  '7', '8', '9', 'stop-order', 'order', 'restart-order',
  '0', 'emergency-ended', 'read-back', 'control-number',
];

/** The driver of train 456 is 2 00456 01. */
const spaced = (number: string): string => number.replace(/^(\d)(\d{5})(\d\d)$/, '$1 $2 $3');

function service({ lamps, registration, own_number: number }: RadioState): string {
  if (lamps.includes('no-emergency-calls')) return 'No emergency calls';
  if (lamps.includes('modem-fault')) return 'Modem fault';
  if (!lamps.includes('network')) return 'No network';
  return registration === 'none' ? 'Type the train number, then Register' : `${spaced(number)} ${registration}`;
}

function conversation({ lamps, call, area, priority, other_number: number }: RadioState): string {
  const ringing = lamps.includes('ringing') ? `${spaced(number)} is calling` : undefined;
  if (lamps.includes('calling')) return 'Calling…';
  if (call === 'none') return ringing ?? '';
  if (call === 'one-to-one') return ringing ?? `Call with ${spaced(number)}, priority ${priority}`;
  const channel = lamps.includes('talking') ? 'speak' : lamps.includes('channel-free') ? 'channel free' : 'listen';
  return `${sentence(call)} call, area ${area}: ${channel}`;
}

function orders({ limit_kmh: limitKmh, order }: RadioState): string {
  if (order !== 'none') return order === 'read-back' ? 'Read the order back' : 'Type the control number';
  if (limitKmh === null) return '';
  return limitKmh === 0 ? 'Stop, and wait for an authorisation' : `At most ${limitKmh} km/h`;
}

export function radioDisplay(client: DisplayClient): Part {
  const line = (className: string, text: (radio: RadioState) => string): Part =>
    readout({ class: className, role: 'status' }, ({ radio }) => (radio ? text(radio) : ''));
  const keys = KEYS.map((word) => {
    const part = key(client, `radio-${word}`, { name: sentence(word), shortcut: word === 'talk' ? 'P' : undefined });
    part.element.classList.add(`key-${word}`);
    return part;
  });
  const view = stack('radio', [
    stack('screen', [
      line('', service), line('', conversation), line('orders', orders), line('entry', ({ entry }) => entry),
    ]),
    stack('keypad', keys),
  ]);
  return labelled(view, 'group', 'Cab radio');
}

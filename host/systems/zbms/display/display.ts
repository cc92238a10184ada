// The ZBMS display, with the keys, lamps and colours of the standard's annex. It shows no supervised speed (17.3.3).
import type { DisplayClient } from '../../shared/display/client.js';
import { readout, stack } from '../../shared/display/dom.js';
import {
  CHOOSE, characters, entryKeys, explain, key, lamp, outOfService, symbol, type Part,
} from '../../shared/display/parts.js';
import type { DisplayState } from '../../shared/display/protocol.js';

/** For the learner. A real display has no such line. */
const MEANINGS = [
  [/^b +(\d+)$/, `Brake model $1. ${CHOOSE}`],
  [/^(\d{4})$|^L *(\d+)$/, `Train length $1$2 m. ${CHOOSE}`],
  [/^v *(\d+)$/, `Top speed $1 km/h. ${CHOOSE}`],
  [/^A {2}C$/, `Continuous supervision. ${CHOOSE}`],
  [/^A {2}P$/, `Point supervision. ${CHOOSE}`],
  [/^E\d\d $/, 'That key is not allowed now.'],
  [/^E[12]\d\d$/, 'A fault. Acknowledge it with Enter.'],
  [/^----$/, 'Full supervision.'],
  [/^--7_$/, 'Full supervision, to a signal at stop.'],
  [/^□ *(\d+)$/, 'Approach the signal at no more than $1 km/h.'],
  [/^ - -$/, 'If the signal has cleared, press Release.'],
  [/^F {3}$/, 'Released from the braking curve.'],
  [/^\.\.\.0$/, 'The loop says stop. Do not move.'],
  [/^\.+(\d+)$/, 'The loop is silent: at most $1 km/h.'],
  [/^r *(\d+)$/, 'Reduced supervision: at most $1 km/h.'],
  [/^r {3}$/, 'Reduced supervision. The loop says proceed.'],
  [/^L H $/, 'The loop says stop.'],
  [/^un {2}$/, 'This line is not supervised.'],
  [/^un_P$/, 'Point supervision.'],
  [/^un7_$/, 'Point supervision. Expect a signal at stop.'],
  [/^П *(\d+)$/, 'Shunting: at most $1 km/h.'],
  [/^nL {2}$/, 'This cab does not lead.'],
] as const;

function advice({ text, lamps }: DisplayState): string {
  if (lamps.includes('emergency-brake')) return 'Emergency brake. At rest, press Reset and then Enter.';
  return explain(text, MEANINGS) ?? '';
}

export function zbmsDisplay(client: DisplayClient): Part {
  return stack('zbms', [
    stack('unit', [
      stack('row', [
        lamp('emergency-brake', 'Emergency brake', 'red'),
        lamp('service-brake', 'Service brake', 'yellow'),
        lamp('fault', 'Fault', 'yellow'),
        lamp('shunting', 'Shunting', 'yellow'),
        lamp('enter', 'Enter', 'yellow'),
      ]),
      characters(),
      stack('row', [
        key(client, 'test', { name: 'Test', shortcut: 'T' }),
        key(client, 'reset', { name: 'Reset', shortcut: 'R' }),
        key(client, 'release', { name: 'Release', face: symbol('M7 21V4h11M7 12h8'), shortcut: 'F' }),
        key(client, 'shunting', { name: 'Shunting', face: symbol('M6 21V4h12v17'), shortcut: 'M' }),
        ...entryKeys(client),
      ]),
    ]),
    // The annex sets these two apart from the rest.
    stack('unit apart', [
      lamp('warning', 'Warning', 'yellow'),
      key(client, 'acknowledge', { name: 'Acknowledge', face: 'Ack', shortcut: 'Q' }),
    ]),
    readout({ class: 'advice' }, (state) => outOfService(state) ?? advice(state)),
  ]);
}

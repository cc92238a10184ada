// Lines that a modem might send, with wild fields, and the keys of the radio.
import type { Random } from '../../host/base/random.js';
import { InputMessage } from '../../host/generated/frames.js';
import { RadioKey } from '../../host/generated/radio.js';
import type { Message } from '../../host/protocol/frames/messages.js';
import type { Happening } from './happenings.js';
import { times, wildInteger } from './wild.js';

/** `n` stands for a number, `g` for a group, `s` for a service and `d` for a string of digits. */
const LINES = [
  'OK', 'OK', 'OK', 'ERROR', 'NO CARRIER', 'BUSY', 'RING', '+CME ERROR: n', '+CREG: n', '+CREG: 1,1', '+CEER: "CC",n',
  '+CRING: VGC n,g,n,n', '+CRING: VBC n,g,n', '+CRING: VOICE,n', '+CALCC: g,n,s,n,n,n,n', '+CLCC: n,n,n,0,0,"d",129',
  '+CLIP: "d",129', '+CCWA: "d",129,1,"a,b",0,,,n', '+CUUS1U: 1,"0005d"', '+CAULEV: n', '+CUSD: 0,"01"',
  '+CUSD: 0,"61"', '+CUSD: 0,"03 d"', '+CUSD: n,"d"', '+CUSD: 0,"##214*d"',
];

const digits = (random: Random, most: number): string =>
  times(wildInteger(random, 0, most), () => random.integer(0, 9)).join('');

export function wildLine(random: Random): string {
  const number = (): string =>
    (random.chance(0.6) ? String(random.pick([0, 0, 1, 2, 3, 4, 16])) : digits(random, random.pick([9, 12])));
  const line = random.pick(LINES).replace(/\b[ngs]\b|d/g, (field) => {
    if (field === 'd') return digits(random, random.pick([12, 30, 140]));
    return field === 'n' || random.chance(0.2) ? number() : String(random.pick(field === 'g' ? [299, 200] : [17, 18]));
  });
  return random.chance(0.1) ? line.slice(0, random.integer(0, line.length)) : line;
}

export const fromModem = (text: string): Message =>
  ({ type: InputMessage.Modem, channel: 0, payload: Buffer.from(text, 'latin1') });

export const hearModem: Happening = (ride, random) => {
  const text = times(random.chance(0.05) ? 16 : random.integer(1, 3), () => `${wildLine(random)}\r\n`).join('');
  const split = random.integer(0, text.length);
  for (const part of [text.slice(0, split), text.slice(split), 'OK\r\n']) ride.cycle([fromModem(part)]);
};

export const pressRadioKeys: Happening = (ride, random) => {
  const entry = random.chance(0.5) ? digits(random, random.pick([5, 10, 40])) : '';
  const payload = Buffer.from(entry + String.fromCharCode(random.pick([0, 255, ...Object.values(RadioKey)])), 'latin1');
  ride.cycle([{ type: InputMessage.RadioKeys, channel: ride.antenna, payload }]);
  ride.cycle([fromModem('OK\r\n')]);
};

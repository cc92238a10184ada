// The cab signals of SCMT and SSC. Neither shows a speed or a distance (RFI annex 4.1).
import type { DisplayClient } from '../../shared/display/client.js';
import { readout, stack } from '../../shared/display/dom.js';
import { pushButton } from '../../shared/display/keys.js';
import {
  CHOOSE, characters, entryKeys, explain, key, lamp, outOfService, type Part,
} from '../../shared/display/parts.js';
import type { DisplayState } from '../../shared/display/protocol.js';

const MEANINGS = [
  [/^N(\d)-\d$/, `Train number, digit $1 of 5. ${CHOOSE}`],
  [/^B1-\d$/, `Brake model. ${CHOOSE}`],
  [/^L(\d)-\d$/, `Train length in metres, digit $1 of 4. ${CHOOSE}`],
  [/^V(\d)-\d$/, `Top speed in km/h, digit $1 of 3. ${CHOOSE}`],
  [/^P1-\d$/, `1 if an uncoupled engine pushes. ${CHOOSE}`],
  [/^OS/, 'Run on sight. Press Release beyond the next main signal.'],
] as const;

function advice({ text, lamps, sounds, procedure }: DisplayState): string {
  if (procedure !== undefined) return `Information point lost. ${procedure}.`;
  if (lamps.includes('vigilance')) return 'Lift the vigilance pedal for a moment.';
  if (lamps.includes('emergency-brake')) return 'Emergency brake. Press Reset once Re-arm is lit.';
  if (lamps.includes('warning')) return 'A more restrictive code. Acknowledge it.';
  return sounds.includes('code') ? 'Switch RSC.' : (explain(text, MEANINGS) ?? '');
}

/** The vigilance pedal counts as pressed by default, since nobody can hold it on a screen. The key lifts the foot. */
function pedal(client: DisplayClient): Part {
  let isLifted = false;
  const place = (): void => client.setKey('vigilance', client.state.active && !isLifted);
  const element = pushButton({ name: 'Lift pedal', shortcut: 'V' }, (isDown) => {
    isLifted = isDown;
    place();
  });
  return { element, show: place };
}

const codeLamps = (): Part => stack('row codes', [
  lamp('code-absent', 'No code', 'white', 'AC'),
  lamp('code75', 'Code 75', 'red', '75'),
  lamp('code120', 'Code 120', 'yellow', '120'),
  lamp('code180', 'Code 180', 'white', '180'),
  lamp('code270', 'Code 270', 'green', '270'),
  lamp('code-star', 'One star', 'white', '∗'),
  lamp('code-double-star', 'Two stars', 'white', '∗∗'),
  lamp('rsc', 'RSC', 'blue', 'RSC'),
]);

export function italyDisplay(client: DisplayClient, isScmt: boolean): Part {
  const onlyScmt = (make: () => Part[]): Part[] => (isScmt ? make() : []);
  return stack('italy', [
    stack('unit', [
      ...onlyScmt(() => [codeLamps()]),
      stack('row', [
        lamp('protection', isScmt ? 'SCMT' : 'SSC', 'blue'),
        ...(isScmt ? [
          lamp('reduced-release', 'Reduced release', 'yellow'),
          lamp('release-lifted', 'Release lifted', 'white'),
          lamp('warning', 'Warning', 'yellow'),
        ] : [lamp('diagnostic', 'DGN', 'blue')]),
        lamp('vigilance', 'Vigilance', 'yellow'),
        lamp('excluded', 'Excluded', 'yellow'),
        lamp('fault', 'Fault', 'yellow'),
      ]),
      stack('row', [
        lamp('emergency-brake', 'Emergency brake', 'red'),
        lamp('rearm', 'Re-arm', 'white'),
        characters(),
        lamp('enter', 'Enter', 'yellow'),
      ]),
      stack('row', [
        key(client, 'reset', { name: 'Reset', shortcut: 'R' }),
        ...onlyScmt(() => [
          key(client, 'acknowledge', { name: 'Acknowledge', face: 'Ack', shortcut: 'Q' }),
          key(client, 'rsc', { name: 'RSC', shortcut: 'C' }),
        ]),
        key(client, 'exclude-signal', { name: 'Exclude signal', shortcut: 'E' }),
        key(client, 'exclude-stretch', { name: 'Exclude stretch', shortcut: 'L' }),
        key(client, 'release', { name: 'Unequipped line', shortcut: 'U' }),
        ...entryKeys(client),
        pedal(client),
      ]),
    ]),
    readout({ class: 'advice' }, (state) => outOfService(state) ?? advice(state)),
  ]);
}

// SCMT and SSC in the cab.
import { explainReason } from '../../../protocol/frames/events.js';
import type { CabEquipment, EventList } from '../../shared/display/equipment.js';
import type { ItalySystem } from '../model/configuration.js';
import { CODE_NAMES } from '../model/keys.js';
import { italyDisplay } from './display.js';

declare module '../../shared/display/protocol.js' {
  interface DisplayState {
    /** How to restart after a lost point. */
    procedure?: string;
  }
}

const SSC_KEYS = ['reset', 'up', 'down', 'enter', 'vigilance', 'exclude-signal', 'exclude-stretch', 'release'];

const TRACK_CODES: EventList = {
  name: 'Track code',
  verb: 'Send track code',
  choices: (['signals', ...CODE_NAMES] as const).map((code) => [code, { italy: { code } }]),
};

export function italyCab(system: ItalySystem): CabEquipment {
  const hasCodes = system === 'scmt';
  return {
    keys: hasCodes ? [...SSC_KEYS, 'acknowledge', 'rsc'] : SSC_KEYS,
    alwaysHasRadio: true,
    failingFunctions: hasCodes ? ['rsc', 'vigilance'] : ['vigilance'],
    eventLists: hasCodes ? [TRACK_CODES] : [],
    display: (client) => italyDisplay(client, hasCodes),
    // After a lost point the display shows `PI-` and the letter of the procedure.
    state: ({ text }) =>
      (text.startsWith('PI-') ? { procedure: explainReason(`${system}-restart-${text.at(-1)}`) } : {}),
    refusalOf: ({ italy }) => (italy && !('code' in italy) ? 'italy: only a code can be set from the page' : undefined),
  };
}

// What the display of each cab shows, taken from the unit's output frames alone.
import { displayText } from '../frames/output.js';
import { Cab, LAMP_WORDS, SOUND_WORDS } from '../generated/frames.js';
import type { SystemName } from '../model/scenario.js';
import type { CabName, DisplayState } from './display-protocol.js';
import type { Drive } from './drive.js';

const ZBMS_KEYS = ['test', 'reset', 'release', 'shunting', 'up', 'down', 'enter', 'acknowledge'];

export const SYSTEM_KEYS: Record<SystemName, readonly string[]> = {
  zbms: ZBMS_KEYS,
  etcs: [],
  scmt: [],
  ssc: [],
};

export function wordsOf(bits: number, words: Readonly<Record<number, string>>): string[] {
  return Object.entries(words).filter(([bit]) => (bits & Number(bit)) !== 0).map(([, word]) => word);
}

export function displayState(drive: Drive, cab: CabName): DisplayState {
  const { world: { output }, moment: { mode }, hasUnitFailed } = drive.simulation;
  const dark: DisplayState = { type: 'state', active: drive.cab === cab, mode, text: '    ', lamps: [], sounds: [] };
  // A board lights the fault lamp when its module has stopped.
  if (hasUnitFailed) return { ...dark, lamps: ['fault'] };
  // What the unit shows without an active cab, such as a system fault, is for both displays (18.16.4).
  if (output.activeCab !== Cab.None && output.activeCab !== (cab === 'a' ? Cab.A : Cab.B)) return dark;
  return {
    ...dark,
    text: displayText(output),
    lamps: wordsOf(output.lamps, LAMP_WORDS),
    sounds: wordsOf(output.sounds, SOUND_WORDS),
  };
}

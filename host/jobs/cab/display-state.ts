// What the display of each cab shows, taken from the unit's output frames alone.
import { Cab, LAMP_WORDS, SOUND_WORDS } from '../../generated/frames.js';
import { displayText } from '../../protocol/frames/output.js';
import { wordsOf } from '../../protocol/frames/words.js';
import type { PanelView } from '../../simulator/radio/panel.js';
import { systemNamed } from '../../systems/index.js';
import type { CabName, DisplayState, RadioState } from '../../systems/shared/display/protocol.js';
import type { Drive } from './drive.js';

function radioState({ limitKmh, ownNumber, otherNumber, ...rest }: PanelView): RadioState {
  return { ...rest, limit_kmh: limitKmh ?? null, own_number: ownNumber, other_number: otherNumber };
}

export function displayState(drive: Drive, cab: CabName): DisplayState {
  const { world: { output, scenario }, moment: { mode }, hasUnitFailed, system } = drive.simulation;
  const active = drive.cab === cab;
  const dark: DisplayState = { type: 'state', active, mode, text: '    ', lamps: [], sounds: [] };
  // A board lights the fault lamp when its module has stopped.
  if (hasUnitFailed) return { ...dark, lamps: ['fault'] };
  // What the unit shows without an active cab, such as a system fault, is for both displays (18.16.4).
  if (output.activeCab !== Cab.None && output.activeCab !== (cab === 'a' ? Cab.A : Cab.B)) return dark;
  const common: DisplayState = {
    ...dark,
    text: displayText(output),
    lamps: wordsOf(output.lamps, LAMP_WORDS),
    sounds: wordsOf(output.sounds, SOUND_WORDS),
  };
  return {
    ...common,
    ...systemNamed(scenario.system).cab.state?.(common, system, output),
    radio: active && drive.radio ? radioState(drive.radio.panel.view) : undefined,
  };
}

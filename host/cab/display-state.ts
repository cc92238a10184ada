// What the display of each cab shows, taken from the unit's output frames alone.
import { explainReason } from '../frames/events.js';
import { displayText } from '../frames/output.js';
import { Cab, LAMP_WORDS, SOUND_WORDS } from '../generated/frames.js';
import type { PanelView } from '../radio/panel.js';
import { EtcsRun } from '../systems/etcs/run.js';
import type { CabName, DisplayState, RadioState } from './display-protocol.js';
import type { Drive } from './drive.js';
import { etcsState } from './etcs-state.js';
import { wordsOf } from './words.js';

/** In these modes an ETCS unit sends no display message, so its last one no longer holds. */
const SILENT_MODES = ['SF', 'IS'];

function radioState({ limitKmh, ownNumber, otherNumber, ...rest }: PanelView): RadioState {
  return { ...rest, limit_kmh: limitKmh ?? null, own_number: ownNumber, other_number: otherNumber };
}

/** SCMT and SSC show `PI-` and the letter of the procedure after a lost point. */
function restartProcedure(system: string, text: string): string | undefined {
  return text.startsWith('PI-') ? explainReason(`${system}-restart-${text.at(-1)}`) : undefined;
}

export function displayState(drive: Drive, cab: CabName): DisplayState {
  const { world: { output, scenario }, moment: { mode }, hasUnitFailed, system } = drive.simulation;
  const active = drive.cab === cab;
  const dark: DisplayState = { type: 'state', active, mode, text: '    ', lamps: [], sounds: [] };
  // A board lights the fault lamp when its module has stopped.
  if (hasUnitFailed) return { ...dark, lamps: ['fault'] };
  // What the unit shows without an active cab, such as a system fault, is for both displays (18.16.4).
  if (output.activeCab !== Cab.None && output.activeCab !== (cab === 'a' ? Cab.A : Cab.B)) return dark;
  const etcs = active && system instanceof EtcsRun && !SILENT_MODES.includes(mode) ? system.dmi.display : undefined;
  const text = displayText(output);
  return {
    ...dark,
    text,
    lamps: wordsOf(output.lamps, LAMP_WORDS),
    sounds: wordsOf(output.sounds, SOUND_WORDS),
    procedure: restartProcedure(scenario.system, text),
    etcs: etcs && etcsState(etcs, output),
    radio: active && drive.radio ? radioState(drive.radio.panel.view) : undefined,
  };
}

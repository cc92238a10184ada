// ETCS in the cab.
import type { ScenarioEvent } from '../../../railway/scenario.js';
import type { SystemRun } from '../../../simulator/system.js';
import type { CabEquipment } from '../../shared/display/equipment.js';
import { Dmi } from './dmi.js';
import { etcsEvent } from '../model/keys.js';
import { etcsDisplay } from './display.js';
import { etcsState } from './state.js';

/** In these modes the unit sends no display message, so its last one no longer holds. */
const SILENT_MODES = ['SF', 'IS'];
const DRIVERS_ACTIONS = ['request', 'value', 'enter'];

const ETCS_EVENTS: Record<string, ScenarioEvent['etcs']> = {
  'RBC orders an emergency stop': { rbc: 'emergency-stop' },
  'RBC revokes its stops': { rbc: 'revoke-stops' },
  'RBC refuses shunting': { rbc: 'refuse-shunting' },
  'Connection lost for 30 s': { radio: 'lost', for_s: 30 },
  'RBC silent for 60 s': { radio: 'silent', for_s: 60 },
  'Loops fail': { loops_faulty: true },
};

export const etcsCab: CabEquipment<SystemRun & { dmi: Dmi }> = {
  keys: ['reset', 'release', 'shunting', 'enter', 'acknowledge'],
  showsSpeed: true,
  eventLists: [{
    name: 'ETCS event', verb: 'Send', choices: Object.entries(ETCS_EVENTS).map(([label, etcs]) => [label, { etcs }]),
  }],
  display: etcsDisplay,

  state({ active, mode }, { dmi: { display, conditions } }, output) {
    return display && active && !SILENT_MODES.includes(mode) ? { etcs: etcsState(display, output, conditions) } : {};
  },

  eventOf(input) {
    const { type, ...enter } = input;
    const { data: etcs, error } =
      etcsEvent.safeParse(input.type === 'request' ? { request: input.action, value: input.value } : { enter });
    return error ? `${type}: ${error.issues[0]?.message}` : { etcs };
  },

  refusalOf: ({ etcs }) => (etcs?.request ?? etcs?.enter ? "etcs: the driver's inputs come from a display" : undefined),

  withoutDriver({ etcs = {}, ...event }) {
    const kept = Object.entries(etcs).filter(([key]) => !DRIVERS_ACTIONS.includes(key));
    return kept.length > 0 ? { ...event, etcs: Object.fromEntries(kept) } : event;
  },
};

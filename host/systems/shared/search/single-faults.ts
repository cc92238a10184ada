// Faults that the unit must answer at once. Each is tried by itself, since the random campaign combines them.
import type { EventInput } from '../generator/draft.js';
import { isCertain, reachesNextGroup, type Operation } from './operations.js';
import type { Sketch } from './small-lines.js';

function single(name: string, events: EventInput[], watch = isCertain, isAtRest = false): Operation {
  return { name, isAtRest, isPlaceless: true, allows: [], fits: () => false, events: () => events, watch };
}

const GROUP_FAULTS = [
  'next-balise-missing', 'next-balises-swapped', 'next-balise-groups-swapped', 'next-balise-group-foreign',
] as const;

export const SINGLE_FAULTS: readonly Operation[] = [
  ...GROUP_FAULTS.map((fault) => single(fault, [{ fault }], reachesNextGroup)),
  single('next-group-early', [{ fault: 'next-balise-group-displaced', by_m: -25 }], reachesNextGroup),
  single('groups-unreadable', [{ fault: 'bit-errors', bits: 200 }], reachesNextGroup),
  ...(['late-cycle', 'corrupt-frame', 'lost-frame', 'both-cab-contacts'] as const)
    .map((fault) => single(fault, [{ fault }])),
  single('both-sensors-die', [{ fault: 'sensor-dead', sensor: 1 }, { after_s: 1, fault: 'sensor-dead', sensor: 2 }]),
  single('isolation-ends', [{ isolation: true }, { after_s: 1, isolation: false }], isCertain, true),
  single('test-key', [{ press: 'test' }, { after_s: 1, note: 'the unit has answered' }], isCertain, true),
];

export const FAULTS_LINE = {
  ahead: { aspect: 'proceed' }, only: SINGLE_FAULTS.map(({ name }) => name),
} satisfies Sketch;

// What the exhaustive search tries with ETCS: signals and slow zones, and the borders of levels, RBCs and mode areas.
import type { LineInput } from '../shared/generator/draft.js';
import { bordersOfArea, bothWays, commonBorders, loopBorders } from '../shared/search/borders.js';
import { RADIO_OPERATIONS } from '../shared/search/operations.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { FAULTS_LINE } from '../shared/search/single-faults.js';
import {
  BORDER_M, BUFFER_STOP, FOOT_OF_A_DESCENT, OPEN_LINE, SLOW_TRAIN, STATION, smallLine, type Sketch, type SmallLine,
} from '../shared/search/small-lines.js';
import { ETCS_OPERATIONS } from './operations.js';
import { PACKET_SKETCHES } from './search-packets.js';

const USUAL: Sketch = {
  startM: BORDER_M - 90,
  signal: { danger_point_m: BORDER_M + 120 },
  ahead: { at_m: BORDER_M + 250 },
  behind: { at_m: BORDER_M - 250, danger_point_m: BORDER_M - 350 },
};

const line = (name: string, kind: string, sketch: Sketch): SmallLine => smallLine(name, kind, sketch, USUAL);
const withKeys = (etcs: LineInput['etcs']): Sketch => ({ line: { etcs } });
/** In metres beyond the border. */
const stretch = (fromM: number, toM: number): { from_m: number; to_m: number } =>
  ({ from_m: BORDER_M + fromM, to_m: BORDER_M + toM });

const levelChange = (level: 0 | 1 | 2, beyond: 0 | 1 | 2): SmallLine =>
  line(`level ${level} to ${beyond}`, 'change of level', withKeys({
    level, level_changes: [{ at_m: BORDER_M, level: beyond }],
  }));

const SMALL_LINES: readonly SmallLine[] = [
  line('signal', 'signal', { signal: {} }),
  line('signal at stop', 'signal', { signal: { aspect: 'stop', stop_if_shunting: true } }),
  line('loop', 'loop', {
    signal: {
      at_m: BORDER_M + 110, danger_point_m: BORDER_M + 150, aspect: 'stop', release: 'loop', release_zone_m: 110,
    },
  }),
  line('slow zone', 'slow zone', {
    line: { temporary_restrictions: [{ from_m: BORDER_M, to_m: BORDER_M + 140, kmh: 15 }] },
  }),
  line('on-sight area', 'mode area', withKeys({
    mode_areas: [{ from_m: BORDER_M, to_m: BORDER_M + 140, mode: 'OS', kmh: 20 }],
  })),
  levelChange(0, 1),
  levelChange(1, 0),
  levelChange(1, 2),
  levelChange(2, 1),
  line('handover', 'change of RBC', withKeys({
    level: 2, handovers: [{ at_m: BORDER_M }], national_values: { contact_s: 12, contact_reaction: 'trip' },
  })),
  line('service brake for a silent RBC', 'change of RBC', {
    ...withKeys({ level: 2, national_values: { contact_s: 12, contact_reaction: 'service-brake', post_trip_m: 20 } }),
    ahead: { aspect: 'proceed' },
    only: ['rbc-falls-silent', 'emergency-stop'],
  }),
  line('signal at stop in level 2', 'signal', {
    ...withKeys({ level: 2 }), signal: { aspect: 'stop' }, only: ['isolate-and-restart', 'override'],
  }),
  line('short distance in SR', 'open line', {
    ...withKeys({ national_values: { staff_responsible_m: 80, override_m: 10 } }), only: ['override', 'brakes-weaken'],
  }),
  line('short override', 'signal', {
    ...withKeys({ national_values: { override_s: 3 } }), signal: { aspect: 'stop' }, only: ['override', 'miss-group'],
  }),
  line('signal that stops shunting', 'signal', {
    signal: { aspect: 'stop', stop_if_shunting: true }, only: ['begin-shunting'],
  }),
  line('auxiliary signal', 'signal', { signal: { aspect: 'auxiliary' }, only: ['reopen-cab'] }),
  line('links without a reaction', 'open line', {
    line: { linking: { reaction: 'none', spacing_m: 100 } }, ahead: { aspect: 'proceed' }, only: ['miss-group'],
  }),
  ...Object.entries(PACKET_SKETCHES).map(([name, sketch]) => line(name, 'open line', sketch)),
  line('system version that the unit lacks', 'open line', {
    ...withKeys({ system_version: 2 }), vehicle: { etcs: { baseline: '2.3.0d' } }, only: [],
  }),
  line('two on-sight areas', 'mode area', {
    ...withKeys({
      mode_areas: [{ ...stretch(0, 110), mode: 'OS', kmh: 35 }, { ...stretch(110, 200), mode: 'OS', kmh: 10 }],
    }),
    only: ['hand-over'],
  }),
  line('unprotected crossing', 'slow zone', {
    ...withKeys({ unprotected_crossings: [{ ...stretch(0, 140), kmh: 15 }] }), only: ['hand-over'],
  }),
  line('crossing that needs a stop', 'open line', {
    ...withKeys({ unprotected_crossings: [{ ...stretch(60, 80), kmh: 20, stop_within_m: 60 }] }), only: [],
  }),
  line('permitted braking distance', 'slow zone', {
    ...withKeys({ braking_distances: [{ ...stretch(0, 140), distance_m: 25 }] }), only: [],
  }),
  line('direction controller', 'open line', {
    vehicle: { etcs: { direction_controller: true } }, only: ['roll-at-neutral'],
  }),
  line('reversing area', 'reversing area', {
    ...withKeys({ reversing_areas: [{ from_m: BORDER_M - 60, to_m: BORDER_M + 100, distance_m: 130, kmh: 50 }] }),
    only: ['begin-reversing'],
  }),
  line('limit for heavy trains', 'slow zone', {
    ...withKeys({ axle_load_limits: [{ from_m: BORDER_M, to_m: BORDER_M + 140, from_t: 16, kmh: 15 }] }), only: [],
  }),
  ...(['or-service-brake', 'or-emergency-brake'] as const).map((confirm) => line(`text, ${confirm}`, 'open line', {
    ...withKeys({ texts: [{ at_m: BORDER_M - 50, text: 'Confirm', for_s: 5, confirm }] }), only: [],
  })),
  line('open line', 'open line', {
    ...OPEN_LINE,
    vehicle: { ...OPEN_LINE.vehicle, etcs: { train_interface: true } },
    only: [
      'protection-fails', 'isolate', 'lead-again-in-motion', 'train-data-change',
      ...RADIO_OPERATIONS.map(({ name }) => name),
    ],
  }),
  line('station', 'points', STATION),
  line('buffer stop', 'buffer stop', BUFFER_STOP),
  line('slow train', 'open line', SLOW_TRAIN),
  line('foot of a descent', 'open line', FOOT_OF_A_DESCENT),
  line('single faults', 'open line', {
    // ETCS reads no packet 44 of a signal, so none is foreign to it.
    ...FAULTS_LINE,
    only: [...FAULTS_LINE.only.filter((name) => !name.includes('foreign')), 'reopen-cab-and-miss-balise'],
  }),
];

export const etcsSearch: SearchPlan = {
  operations: ETCS_OPERATIONS,
  smallLines: SMALL_LINES,
  bordersOf: (own) => [
    ...commonBorders(own),
    ...loopBorders(own),
    ...bothWays('change of level', own.etcs.level_changes.map(({ at_m }) => at_m)),
    ...bothWays('change of RBC', own.etcs.handovers.map(({ at_m }) => at_m)),
    ...own.etcs.mode_areas.flatMap((area) => bordersOfArea('mode area', area)),
    ...own.etcs.reversing_areas.flatMap((area) => bordersOfArea('reversing area', area)),
  ],
};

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

const USUAL: Sketch = {
  startM: BORDER_M - 90,
  signal: { danger_point_m: BORDER_M + 120 },
  ahead: { at_m: BORDER_M + 250 },
  behind: { at_m: BORDER_M - 250, danger_point_m: BORDER_M - 350 },
};

const line = (name: string, kind: string, sketch: Sketch): SmallLine => smallLine(name, kind, sketch, USUAL);
const withKeys = (etcs: LineInput['etcs']): Sketch => ({ line: { etcs } });

const levelChange = (level: 0 | 1 | 2, beyond: 0 | 1 | 2): SmallLine =>
  line(`level ${level} to ${beyond}`, 'change of level', withKeys({
    level, level_changes: [{ at_m: BORDER_M, level: beyond }],
  }));

/** Packet 12. Speeds are in steps of 5 km/h. */
const AUTHORITY = {
  NID_PACKET: 12, V_MAIN: 120, V_EMA: 0, T_EMA: 1023, L_ENDSECTION: 220, Q_SECTIONTIMER: 0, Q_ENDTIMER: 0,
  Q_DANGERPOINT: 0, Q_OVERLAP: 0,
};

/** A group sends what the simulated interlocking never does. */
const withPacket = (name: string, packet: Record<string, unknown>): SmallLine => line(name, 'open line', {
  ...withKeys({ balises: [{ at_m: BORDER_M + 20, packets: [{ Q_DIR: 1, Q_SCALE: 1, ...packet }] }] }), only: [],
});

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
  withPacket('speed of a signal', { ...AUTHORITY, V_MAIN: 3 }),
  withPacket('authority that ends at a speed', { ...AUTHORITY, V_EMA: 3, L_ENDSECTION: 90 }),
  withPacket('speed profile without an end', { NID_PACKET: 27, D_STATIC: 40, V_STATIC: 3, Q_FRONT: 0 }),
  withPacket('level that the unit lacks', {
    NID_PACKET: 41, D_LEVELTR: 40, M_LEVELTR: 1, NID_NTC: 20, L_ACKLEVELTR: 0, levels: [],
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

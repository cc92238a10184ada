// What the exhaustive search tries with ETCS: signals and slow zones, and the borders of levels, RBCs and mode areas.
import { Mode } from '../../generated/frames.js';
import type { LineInput } from '../shared/generator/draft.js';
import { bordersOfArea, bothWays, commonBorders, loopBorders } from '../shared/search/borders.js';
import {
  COMMON_OPERATIONS, PROTECTION_FAILS, RADIO_OPERATIONS, SHUNTING_OPERATIONS, enters, isCertain, type Operation,
} from '../shared/search/operations.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { FAULTS_LINE, SINGLE_FAULTS } from '../shared/search/single-faults.js';
import {
  BORDER_M, BUFFER_STOP, FOOT_OF_A_DESCENT, OPEN_LINE, SLOW_TRAIN, STATION, smallLine, type Sketch, type SmallLine,
} from '../shared/search/small-lines.js';

const OPERATIONS: readonly Operation[] = [
  ...COMMON_OPERATIONS,
  ...SHUNTING_OPERATIONS,
  {
    name: 'override',
    isAtRest: true,
    lasts: true,
    fits: ({ signal }) => signal?.aspect === 'stop',
    events: () => [{ press: 'release' }, { after_s: 1, note: 'the unit has answered' }],
    watch: isCertain,
  },
  {
    name: 'rbc-falls-silent',
    isAtRest: false,
    lasts: true,
    fits: ({ kind }) => kind === 'change of RBC',
    events: () => [{ etcs: { radio: 'silent' } }],
    watch: isCertain,
  },
  {
    name: 'emergency-stop',
    isAtRest: false,
    lasts: true,
    fits: ({ kind }) => kind === 'change of RBC',
    events: () => [{ etcs: { rbc: 'emergency-stop' } }, { after_s: 1, note: 'the stop has arrived' }],
    watch: isCertain,
  },
  {
    name: 'begin-reversing',
    isAtRest: true,
    lasts: true,
    fits: ({ kind }) => kind === 'reversing area',
    events: () => [{ etcs: { request: 'reverse' } }, { after_s: 1, note: 'the unit has answered' }],
    watch: enters(Mode.RV),
  },
  {
    name: 'lead-again-in-motion',
    isAtRest: true,
    isPlaceless: true,
    fits: () => false,
    events: () => [
      { non_leading: true }, { after_s: 3, lever: 0.5 }, { after_s: 6, non_leading: false, lever: 0 },
      { after_s: 8, driver: 'stops' },
    ],
    watch: enters(Mode.NL),
  },
  {
    name: 'train-data-change',
    isAtRest: false,
    isPlaceless: true,
    fits: () => false,
    events: () => [{ etcs: { from_train: { max_speed_kmh: 60 } } }],
    watch: isCertain,
  },
  PROTECTION_FAILS,
  ...RADIO_OPERATIONS,
  ...SINGLE_FAULTS,
];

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
    ...withKeys({ national_values: { staff_responsible_m: 40 } }), only: ['reopen-cab', 'override'],
  }),
  line('reversing area', 'reversing area', {
    ...withKeys({ reversing_areas: [{ from_m: BORDER_M - 60, to_m: BORDER_M + 100, distance_m: 200, kmh: 30 }] }),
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
    only: ['protection-fails', 'isolate', 'emergency-call', 'stop-order', 'lead-again-in-motion', 'train-data-change'],
  }),
  line('station', 'points', STATION),
  line('buffer stop', 'buffer stop', BUFFER_STOP),
  line('slow train', 'open line', SLOW_TRAIN),
  line('foot of a descent', 'open line', FOOT_OF_A_DESCENT),
  line('single faults', 'open line', FAULTS_LINE),
];

export const etcsSearch: SearchPlan = {
  operations: OPERATIONS,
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

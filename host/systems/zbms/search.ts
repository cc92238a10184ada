// What the exhaustive search tries with ZBMS: each kind of border, by balises and by magnets.
import { Contact } from '../../generated/frames.js';
import type { LineInput } from '../shared/generator/draft.js';
import { bothWays, commonBorders, endsOf, loopBorders } from '../shared/search/borders.js';
import {
  COMMON_OPERATIONS, PROTECTION_FAILS, RADIO_OPERATIONS, SHUNTING_OPERATIONS, isCertain, type Operation,
} from '../shared/search/operations.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { FAULTS_LINE, SINGLE_FAULTS } from '../shared/search/single-faults.js';
import {
  BORDER_M, BUFFER_STOP, FOOT_OF_A_DESCENT, GENTLE_PERMILLE, LINE_M, OPEN_LINE, RACK_BRAKES, SLOW_TRAIN, SLUGGISH,
  STATION, smallLine, tooSteep, type Sketch, type SmallLine,
} from '../shared/search/small-lines.js';

type Equipment = 'magnets' | 'balises';

/** 18.8 lets the driver change the regime before the track asks for it. */
const EARLY_RACK: Operation = {
  name: 'change-to-rack',
  isAtRest: false,
  lasts: true,
  fits: ({ kind, hasRack }) => hasRack && kind === 'rack entry',
  events: () => [{ regime: 'rack' }],
  watch: ({ cabs }) => {
    const wasInRack = cabs.isClosed(Contact.RackRegime);
    return () => !wasInRack;
  },
};

const LOOP_FALLS_SILENT: Operation = {
  name: 'loop-falls-silent',
  isAtRest: true,
  lasts: true,
  fits: ({ kind }) => kind === 'loop',
  events: () => [{ fault: 'loop-drop-out' }, { after_s: 2, note: 'the unit has noticed' }],
  watch: isCertain,
};

const RELEASE_KEY: Operation = {
  name: 'release-key',
  isAtRest: true,
  lasts: true,
  fits: () => false,
  events: () => [{ press: 'release' }, { after_s: 1, note: 'the unit has answered' }],
  watch: isCertain,
};

const pointSection = (by: Equipment, from_m = 0, to_m = LINE_M): Partial<LineInput> =>
  ({ point_sections: [{ from_m, to_m, by }] });

/** The distant signals lie near enough to be met. */
function supervisedBy(by: Equipment, sketch: Sketch, fromM?: number, toM?: number): Sketch {
  const near = { distant_m: 100 };
  return {
    ...sketch,
    line: { ...sketch.line, ...pointSection(by, fromM, toM) },
    ...(sketch.signal && { signal: { distant_m: 70, ...sketch.signal } }),
    ahead: { ...near, ...sketch.ahead },
    behind: { ...near, ...sketch.behind },
  };
}

function bothEquipments(name: string, kind: string, sketch: Sketch): SmallLine[] {
  return [smallLine(name, kind, sketch), smallLine(`${name}, by magnets`, kind, supervisedBy('magnets', sketch))];
}

/** `steep` is the stretch with the rack's gradient. */
function racks(
  sections: [fromM: number, toM: number, kmh: number][], steep: [fromM: number, toM: number, permille: number],
): Sketch {
  const [fromM, toM, permille] = steep;
  const gentle = { permille: Math.sign(permille) * Math.abs(GENTLE_PERMILLE) };
  return {
    vehicle: RACK_BRAKES,
    line: {
      gradients: [{ from_m: 0, ...gentle }, { from_m: fromM, permille }, { from_m: toM, ...gentle }],
      rack_sections: sections.map(([from_m, to_m, kmh]) => ({ from_m, to_m, downhill_kmh: kmh, uphill_kmh: 30 })),
    },
  };
}

const DESCENT = racks([[BORDER_M, 1000, 18]], [BORDER_M + 30, 970, -100]);
const CLIMB: Sketch = {
  ...racks([[470, BORDER_M, 15]], [480, BORDER_M - 10, 100]), startM: 440, behind: { at_m: 340 },
};
const TWO_SPEEDS = racks([[510, BORDER_M, 28], [BORDER_M, 1000, 15]], [540, 970, -100]);
/** The unit has stored a regime by the time that it comes to this one. */
const SECOND_DESCENT: Sketch = {
  ...racks([[455, 475, 30], [BORDER_M, 1000, 18]], [BORDER_M + 30, 970, -100]), startM: 430, behind: { at_m: 340 },
};

/** Below the speed of SR, so that a unit which forgets it is found out in every mode. */
const SLOW_ZONE = { from_m: BORDER_M, to_m: BORDER_M + 140, kmh: 10 };
/** A short overlap, which only the loop protects. */
const LOOP_AT_STOP = {
  at_m: BORDER_M + 110, danger_point_m: BORDER_M + 125, aspect: 'stop', release: 'loop', release_zone_m: 110,
} as const;
/** A train that turns at the border stands on this loop. */
const LOOP_BEHIND = { at_m: BORDER_M - 110, release: 'loop', release_zone_m: 130 } as const;
const BETWEEN_LOOPS: Sketch = { signal: LOOP_AT_STOP, behind: LOOP_BEHIND, ahead: { at_m: 900 }, startM: 470 };

const SMALL_LINES: readonly SmallLine[] = [
  ...bothEquipments('rack entry', 'rack entry', DESCENT),
  ...bothEquipments('top of a rack', 'rack exit', CLIMB),
  ...bothEquipments('adjoining racks', 'adjoining racks', TWO_SPEEDS),
  smallLine('signal at a second rack', 'rack entry', { ...SECOND_DESCENT, signal: { at_m: BORDER_M - 10 } }),
  ...(['magnets', 'balises'] as const).flatMap((by) => [
    smallLine(`end of point supervision by ${by}`, 'change of supervision', supervisedBy(by, {}, 0, BORDER_M)),
    smallLine(`start of point supervision by ${by}`, 'change of supervision', supervisedBy(by, {}, BORDER_M)),
  ]),
  smallLine('loop', 'loop', BETWEEN_LOOPS),
  smallLine('loop in point supervision', 'loop', supervisedBy('balises', BETWEEN_LOOPS)),
  ...bothEquipments('signal', 'signal', { signal: {} }),
  smallLine('signal with a loop', 'signal', { signal: { release: 'loop', release_zone_m: 80 } }),
  smallLine('auxiliary signal', 'signal', {
    signal: { aspect: 'auxiliary' },
    ahead: { at_m: BORDER_M + 400 },
    line: { speed_limits: [{ from_m: 0, kmh: 35 }, { from_m: BORDER_M, kmh: 70 }], linking: { spacing_m: 100 } },
  }),
  smallLine('entry signal at stop', 'signal', {
    signal: { kind: 'entry', aspect: 'stop' }, ahead: { at_m: BORDER_M + 150, release: 'loop', release_zone_m: 120 },
  }),
  smallLine('signal that stops shunting', 'signal', {
    signal: { stop_if_shunting_at_proceed: true },
    behind: { stop_if_shunting: true },
    line: { shunting_limits: [{ at_m: BORDER_M + 130 }] },
  }),
  smallLine('slow zone', 'slow zone', { line: { temporary_restrictions: [SLOW_ZONE] } }),
  smallLine('exit signal at stop in a slow zone', 'signal', {
    signal: { kind: 'exit', aspect: 'stop' },
    ahead: { release: 'loop', release_zone_m: 80 },
    line: { temporary_restrictions: [{ ...SLOW_ZONE, from_m: BORDER_M - 20 }] },
  }),
  smallLine('slow zone, by magnets', 'slow zone', supervisedBy('magnets', {
    line: {
      temporary_restrictions: [{ from_m: BORDER_M + 300, to_m: BORDER_M + 400, kmh: 30, warning: true }],
      speed_checks: [{ at_m: BORDER_M + 130, kmh: 30 }],
    },
  })),
  smallLine('manual release', 'signal', {
    signal: { at_m: BORDER_M + 110, aspect: 'stop', release: 'manual', release_kmh: 10 }, only: ['release-key'],
  }),
  smallLine('approach speed too high for the overlap', 'signal', {
    signal: { danger_point_m: BORDER_M + 4, approach_kmh: 20, aspect: 'stop' }, only: [],
  }),
  smallLine('signal at stop, and links without a reaction', 'signal', {
    signal: { danger_point_m: BORDER_M + 100, aspect: 'stop' },
    line: { linking: { reaction: 'none' } },
    only: ['miss-group'],
  }),
  smallLine('loop of a signal that goes dark', 'loop', {
    signal: { ...LOOP_AT_STOP, aspect: 'proceed' }, only: ['signal-goes-dark'],
  }),
  smallLine('silent loop', 'loop', { ...BETWEEN_LOOPS, vehicle: SLUGGISH, only: ['loop-falls-silent', 'reopen-cab'] }),
  smallLine('line speed on a rack', 'rack entry', {
    ...DESCENT,
    vehicle: { ...RACK_BRAKES, ...SLUGGISH },
    line: { ...DESCENT.line, speed_limits: [{ from_m: 0, kmh: 35 }, { from_m: BORDER_M - 60, kmh: 14 }] },
    only: [],
  }),
  smallLine('open line', 'open line', {
    ...OPEN_LINE,
    only: ['protection-fails', 'isolate', 'power-dip', 'change-ends', ...RADIO_OPERATIONS.map(({ name }) => name)],
  }),
  smallLine('station', 'points', STATION),
  smallLine('buffer stop', 'buffer stop', BUFFER_STOP),
  smallLine('slow train', 'open line', SLOW_TRAIN),
  smallLine('foot of a descent', 'open line', FOOT_OF_A_DESCENT),
  smallLine('single faults', 'open line', FAULTS_LINE),
  // No limit is near enough to brake a train whose speed has become uncertain.
  smallLine('dead sensors far below the limit', 'open line', {
    vehicle: { max_speed_kmh: 160, traction: { acceleration_ms2: 0.3 } },
    line: { length_m: 6000, speed_limits: [{ from_m: 0, kmh: 160 }], linking: { reaction: 'none' } },
    ahead: { aspect: 'proceed' },
    only: ['both-sensors-die'],
  }),
  smallLine('slope that the brake cannot hold', 'open line', tooSteep(-80, -80)),
  smallLine('two such slopes', 'open line', tooSteep(-50, -80)),
];

export const zbmsSearch: SearchPlan = {
  operations: [
    ...COMMON_OPERATIONS, ...SHUNTING_OPERATIONS, EARLY_RACK, LOOP_FALLS_SILENT, PROTECTION_FAILS, ...RADIO_OPERATIONS,
    ...SINGLE_FAULTS, RELEASE_KEY,
  ],
  smallLines: SMALL_LINES,
  bordersOf: (line) => [
    ...commonBorders(line), ...loopBorders(line), ...bothWays('change of supervision', endsOf(line.point_sections)),
  ],
};

// What the exhaustive search tries with SCMT and SSC: signals, slow zones, coded and unequipped track.
import { Lamp } from '../../generated/frames.js';
import { bothWays, commonBorders, endsOf } from '../shared/search/borders.js';
import {
  COMMON_OPERATIONS, PROTECTION_FAILS, RADIO_OPERATIONS, isCertain, reachesNextGroup, type Operation, type Situation,
} from '../shared/search/operations.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { FAULTS_LINE, SINGLE_FAULTS } from '../shared/search/single-faults.js';
import {
  BORDER_M, BUFFER_STOP, FOOT_OF_A_DESCENT, LINE_M, OPEN_LINE, SLOW_TRAIN, STATION, smallLine, type Sketch,
  type SmallLine,
} from '../shared/search/small-lines.js';

const isCoded = ({ kind }: Situation): boolean => kind === 'coded track';
/** What has nothing to do with the border is tried on the line that is there for it. */
const isAnywhere = { isPlaceless: true, lasts: true, fits: (at: Situation) => at.hasRadio || isCoded(at) };

const lampChanges = (lamp: number): Operation['watch'] => (world) => {
  const before = world.output.lamps & lamp;
  return () => (world.output.lamps & lamp) !== before;
};

const OPERATIONS: readonly Operation[] = [
  ...COMMON_OPERATIONS,
  {
    name: 'miss-balise',
    isAtRest: false,
    fits: isCoded,
    events: () => [{ fault: 'next-balise-missing' }, { after_s: 8, note: 'the train has run on' }],
    watch: reachesNextGroup,
  },
  {
    name: 'exclude-signal',
    isAtRest: true,
    lasts: true,
    fits: ({ signal }) => signal?.aspect === 'stop',
    omits: ['release'],
    events: () => [{ press: 'exclude-signal' }, { after_s: 1, note: 'the unit has answered' }],
    watch: lampChanges(Lamp.Excluded),
  },
  {
    name: 'include-again',
    isAtRest: true,
    needs: 'exclude-signal',
    events: () => [{ press: 'exclude-signal' }, { after_s: 1, note: 'the unit has answered' }],
    watch: lampChanges(Lamp.Excluded),
  },
  {
    name: 'switch-rsc',
    isAtRest: false,
    lasts: true,
    fits: isCoded,
    omits: ['change-over'],
    events: () => [{ press: 'rsc' }, { after_s: 1, note: 'the unit has answered' }],
    watch: lampChanges(Lamp.Rsc),
  },
  {
    ...isAnywhere,
    name: 'reader-dies',
    isAtRest: false,
    events: () => [{ fault: 'bit-errors', bits: 200 }],
    watch: reachesNextGroup,
  },
  ...([['code-falls', 75], ['code-ends', 'none']] as const).map(([name, code]): Operation => ({
    name,
    isAtRest: false,
    lasts: true,
    isPlaceless: true,
    fits: () => false,
    events: () => [{ italy: { code } }],
    watch: isCertain,
  })),
  {
    name: 'code-falls-unheeded',
    isAtRest: false,
    isPlaceless: true,
    allows: [],
    fits: () => false,
    omits: ['acknowledge'],
    events: () => [{ italy: { code: 180 } }, { after_s: 12, note: 'the time to acknowledge is over' }],
    watch: isCertain,
  },
  PROTECTION_FAILS,
  {
    ...isAnywhere,
    name: 'all-fails-before-a-station',
    isAtRest: true,
    events: () => [
      { failed: ['protection', 'rsc', 'vigilance'], driver: { hold_kmh: 15 } },
      { after_s: 4, station: 'suitable' }, { after_s: 3, station: 'none' }, { after_s: 3, driver: 'stops' },
    ],
    watch: isCertain,
  },
  ...RADIO_OPERATIONS,
  ...SINGLE_FAULTS,
];

/** Above the 30 km/h of SR and OS, and with a point 80 m before each signal. */
const USUAL: Sketch = {
  startM: BORDER_M - 120,
  line: { speed_limits: [{ from_m: 0, kmh: 40 }] },
  vehicle: { max_speed_kmh: 140, italy: { unfitted_kmh: 60 } },
  signal: { danger_point_m: BORDER_M + 100 },
  ahead: { at_m: BORDER_M + 260 },
  behind: { at_m: BORDER_M - 240, danger_point_m: BORDER_M - 340 },
};

/** The points lie so close that the train has read one before it comes to the border. */
function line(name: string, kind: string, sketch: Sketch): SmallLine {
  const italy = { point_spacing_m: 100, ...sketch.line?.italy };
  return smallLine(name, kind, { ...sketch, line: { ...sketch.line, italy } }, USUAL);
}

const FROM_BORDER = [{ from_m: BORDER_M, to_m: LINE_M }];
const TO_BORDER = [{ from_m: 0, to_m: BORDER_M }];
const CLEAR_AHEAD = { ahead: { aspect: 'proceed' } } as const;

const BOTH: readonly SmallLine[] = [
  line('open line', 'open line', {
    ...OPEN_LINE, only: ['protection-fails', 'reader-dies', 'isolate', 'emergency-call', 'stop-order', 'power-dip'],
  }),
  line('slow train', 'open line', SLOW_TRAIN),
  line('foot of a descent', 'open line', FOOT_OF_A_DESCENT),
  line('single faults', 'open line', FAULTS_LINE),
  line('short overlap', 'signal', { signal: { aspect: 'stop', danger_point_m: BORDER_M + 12 }, only: ['miss-group'] }),
  line('signal', 'signal', { signal: { route_kmh: 30, route_length_m: 150 } }),
  line('signal at stop', 'signal', { signal: { aspect: 'stop' } }),
  line('start of unequipped track', 'unequipped track', {
    ...CLEAR_AHEAD, line: { italy: { unequipped: FROM_BORDER } },
  }),
  line('end of unequipped track', 'unequipped track', {
    behind: { aspect: 'proceed' }, line: { italy: { unequipped: TO_BORDER } },
  }),
  line('gap in the radio coverage', 'radio coverage', {
    ...CLEAR_AHEAD,
    vehicle: { radio: {} },
    line: { radio_areas: [{ from_m: 0, area: 1 }, { from_m: BORDER_M, area: 'none' }, { from_m: 750, area: 1 }] },
  }),
  line('station', 'points', STATION),
  line('buffer stop', 'buffer stop', BUFFER_STOP),
];

const SCMT_ONLY: readonly SmallLine[] = [
  line('slow zone', 'slow zone', {
    line: { temporary_restrictions: [{ from_m: BORDER_M, to_m: BORDER_M + 140, kmh: 15 }] },
  }),
  line('start of coded track', 'coded track', { ...CLEAR_AHEAD, line: { italy: { coded: FROM_BORDER } } }),
  line('end of coded track', 'coded track', { line: { italy: { coded: TO_BORDER } } }),
  line('signal at stop on coded track', 'signal', {
    signal: { aspect: 'stop' }, line: { italy: { coded: [{ from_m: 0, to_m: LINE_M }] } },
  }),
  line('entry from the wrong line', 'signal', {
    ...CLEAR_AHEAD,
    signal: { italy: { wrong_line: true } },
    line: { speed_limits: [{ from_m: 0, kmh: 80 }] },
    only: ['miss-group', 'reopen-cab'],
  }),
  line('fast coded track', 'coded track', {
    ...OPEN_LINE,
    line: { ...OPEN_LINE.line, length_m: 3000, italy: { coded: [{ from_m: 0, to_m: 3000 }] } },
    only: ['protection-fails', 'reader-dies', 'code-falls', 'code-falls-unheeded', 'code-ends'],
  }),
  line('first point on coded track', 'coded track', {
    ...CLEAR_AHEAD,
    line: { italy: { coded: [{ from_m: 0, to_m: LINE_M }], point_spacing_m: 400 } },
    only: ['switch-rsc', 'miss-balise'],
  }),
  line('end of banking', 'end of banking', {
    ...CLEAR_AHEAD,
    trainData: { banked: true },
    vehicle: { italy: { banked_kmh: 25 } },
    line: { italy: { banking_ends: [{ at_m: BORDER_M }] } },
  }),
];

const plan = (smallLines: readonly SmallLine[], hasCodes: boolean): SearchPlan => ({
  operations: OPERATIONS,
  smallLines,
  bordersOf: (own) => [
    ...commonBorders(own),
    ...bothWays('unequipped track', endsOf(own.italy.unequipped)),
    ...bothWays('coded track', hasCodes ? endsOf(own.italy.coded) : []),
    ...own.italy.banking_ends.map(({ at_m, direction }) => ({ kind: 'end of banking', atM: at_m, direction })),
  ],
});

export const scmtSearch = plan([...BOTH, ...SCMT_ONLY], true);
export const sscSearch = plan(BOTH, false);

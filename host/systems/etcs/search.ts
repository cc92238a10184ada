// What the exhaustive search tries with ETCS: signals and slow zones, and the borders of levels, RBCs and mode areas.
import type { LineInput } from '../shared/generator/draft.js';
import { bothWays, commonBorders, endsOf, loopBorders } from '../shared/search/borders.js';
import {
  COMMON_OPERATIONS, RADIO_OPERATIONS, SHUNTING_OPERATIONS, isCertain, type Operation,
} from '../shared/search/operations.js';
import type { SearchPlan } from '../shared/search/search-plan.js';
import { BORDER_M, smallLine, type Sketch, type SmallLine } from '../shared/search/small-lines.js';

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
  ...RADIO_OPERATIONS,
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
];

export const etcsSearch: SearchPlan = {
  operations: OPERATIONS,
  smallLines: SMALL_LINES,
  bordersOf: (own) => [
    ...commonBorders(own),
    ...loopBorders(own),
    ...bothWays('change of level', own.etcs.level_changes.map(({ at_m }) => at_m)),
    ...bothWays('change of RBC', own.etcs.handovers.map(({ at_m }) => at_m)),
    ...own.etcs.mode_areas.flatMap((area) =>
      bothWays('mode area', endsOf([area])).filter(({ direction }) => direction === area.direction)),
  ],
};

// The rows of `zbms run --trace`.
import { stringify } from 'csv-stringify/sync';
import { plain } from '../../base/text.js';
import { kilometreAt, type Kilometres } from '../../railway/kilometres.js';
import type { Sample } from './sampler.js';

const COLUMNS = [
  'time_s',
  'position_m',
  'speed_kmh',
  'mode',
  'permitted_kmh',
  'warning_kmh',
  'service_kmh',
  'emergency_kmh',
  'reference_group',
  'front_m',
  'front_min_m',
  'front_max_m',
  'service_brake',
  'emergency_brake',
  'traction_cut',
  'display',
  'event',
  'reason',
  'scenario',
];

/** Kilometres come last, so that the other columns are always in the same places. */
export const traceHeader = (showsKm: boolean): string => `${COLUMNS.join(',')}${showsKm ? ',position_km' : ''}\n`;

/** A spreadsheet takes none of these cells for a formula. */
const textCells = (cells: string[]): string =>
  stringify([cells.map(plain)], { escape_formulas: true, quoted_match: /[; ]/ });

/** Gives the function that turns each sample of one scenario into its row. With `line`, that has kilometres. */
export function traceRows(scenario: string, line?: Kilometres): (sample: Sample) => string {
  let last = { key: '', cells: '' };
  return ({ moment, curvesKmh, estimate, isServiceBrakeOn, isEmergencyBrakeOn, isTractionCut, display, events }) => {
    const texts = [
      display.trim(),
      events.map(({ event }) => event).join(' '),
      events.map(({ reason }) => reason).join(' '),
    ];
    const key = texts.join('\n');
    if (key !== last.key) last = { key, cells: textCells([...texts, scenario]) };
    const cells = line ? `${last.cells.trimEnd()},${kilometreAt(line, moment.position_m) ?? ''}\n` : last.cells;
    return [
      moment.time_s,
      moment.position_m,
      moment.speed_kmh,
      moment.mode,
      ...curvesKmh.map((kmh) => kmh?.toFixed(2)),
      estimate?.group,
      estimate?.frontM,
      estimate?.minM,
      estimate?.maxM,
      Number(isServiceBrakeOn),
      Number(isEmergencyBrakeOn),
      Number(isTractionCut),
      cells,
    ].join(',');
  };
}

// The rows of `zbms run --trace`.
import { stringify } from 'csv-stringify/sync';
import { plain } from '../../base/text.js';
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

export const TRACE_HEADER = `${COLUMNS.join(',')}\n`;

/** A spreadsheet takes none of these cells for a formula. */
const textCells = (cells: string[]): string =>
  stringify([cells.map(plain)], { escape_formulas: true, quoted_match: /[; ]/ });

/** Gives the function that turns each sample of one scenario into its row. */
export function traceRows(scenario: string): (sample: Sample) => string {
  let last = { key: '', cells: '' };
  return ({ moment, curvesKmh, estimate, isServiceBrakeOn, isEmergencyBrakeOn, isTractionCut, display, events }) => {
    const texts = [
      display.trim(),
      events.map(({ event }) => event).join(' '),
      events.map(({ reason }) => reason).join(' '),
    ];
    const key = texts.join('\n');
    if (key !== last.key) last = { key, cells: textCells([...texts, scenario]) };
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
      last.cells,
    ].join(',');
  };
}

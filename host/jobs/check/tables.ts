// The results of `zbms check` in words and cells, for the terminal and for the page.
import { formatTable } from '../../base/text.js';
import { positionText } from '../../railway/kilometres.js';
import { isUnsafe, type Finding } from '../../systems/shared/finding.js';
import type { SignalResult } from '../../systems/shared/line-check.js';
import type { CheckResult } from './check.js';

/** The trial that a column belongs to, and what it gives of that trial. */
type Heading = readonly [trial: string, figure: string];

const FIGURES = [
  ['stops_at_m', 'overlooked', 'stops at m'],
  ['margin_m', 'overlooked', 'margin m'],
  ['fastest_kmh', 'fastest', 'km/h'],
  ['fastest_margin_m', 'fastest', 'margin m'],
  ['departure_margin_m', 'departure', 'margin m'],
  ['approach_kmh', 'approach', 'km/h'],
  ['approach_margin_m', 'approach', 'margin m'],
  ['highest_approach_kmh', 'approach', 'max km/h'],
  ['release_kmh', 'release', 'km/h'],
  ['release_margin_m', 'release', 'margin m'],
  ['highest_release_kmh', 'release', 'max km/h'],
] as const;

export const FINDING_HEADS = ['severity', 'at m', 'rule', 'finding'];

const placeCell = ({ at_m: atM, at_km: km }: { at_m: number; at_km?: number }): string =>
  positionText(atM, km).replace(' m', '');

export const findingCells = (finding: Finding): string[] =>
  [finding.severity, placeCell(finding), finding.rule, finding.message];

/** A column that no signal has a figure for is left out. */
export function signalTable(results: readonly SignalResult[]): { headings: Heading[]; rows: string[][] } {
  const figures = FIGURES.filter(([key]) => results.some((result) => result[key] !== null));
  return {
    headings: [['', 'signal'], ['', 'at m'], ...figures.map(([, trial, figure]): Heading => [trial, figure])],
    rows: results.map((result) => [
      `${result.signal} (${result.direction})`, placeCell(result),
      ...figures.map(([key]) => result[key]?.toFixed(1) ?? '-'),
    ]),
  };
}

/** With each heading in two lines. */
export function signalText(results: readonly SignalResult[]): string {
  const { headings, rows } = signalTable(results);
  const under = (line: 0 | 1): string => formatTable(headings.map((heading) =>
    heading[line].padStart(Math.max(heading[0].length, heading[1].length))), rows);
  return `${under(0).split('\n', 1).join()}\n${under(1)}`;
}

export function byTrain(signals: readonly SignalResult[]): [string, SignalResult[]][] {
  const trains = new Set(signals.map(({ train }) => train));
  return [...trains].map((name) => [name, signals.filter(({ train }) => train === name)]);
}

export const isSafe = ({ findings }: CheckResult): boolean => !findings.some(isUnsafe);

export function verdict({ line, findings, doTelegramsFit }: CheckResult): string {
  const unsafe = findings.filter(isUnsafe).length;
  const warnings = findings.length - unsafe;
  const counts = `${unsafe === 0 ? 'nothing' : unsafe} unsafe, ${warnings} warning${warnings === 1 ? '' : 's'}`;
  if (!doTelegramsFit) return `${counts}; no train was run, since some telegrams do not fit`;
  return line.signals.length > 0 ? counts : `${counts}; no train was run, since the line has no signals`;
}

// What a run prints, and whether it meets the target.
import type { Equivalent } from './equivalents.js';
import type { Mutant, Statement } from './instrument.js';
import { keyOf } from './kills.js';

export interface Report { lines: string[]; hasPassed: boolean }

const isWithin = (file: string, path: string): boolean => file === path || file.startsWith(`${path}/`);
const percentOf = (part: number, whole: number): number => (whole === 0 ? 100 : (100 * part) / whole);

/** Rounded down, so that a miss never reads as the target. */
const shown = (percent: number): string => `${(Math.floor(percent * 10) / 10).toFixed(1)} %`;

/** A row for each path, and one for all. The last figure of every row must reach the target. */
function table<Item extends { file: string }>(
  heads: string[], paths: string[], items: Item[], targetPercent: number,
  figures: (own: Item[]) => { counts: number[]; percents: number[] },
): Report {
  const rows = paths.map((name) => ({ name, ...figures(items.filter(({ file }) => isWithin(file, name))) }));
  if (paths.length > 1) rows.push({ name: 'all', ...figures(items) });
  const width = Math.max(...rows.map(({ name }) => name.length));
  const line = (name: string, cells: (string | number)[]): string => name.padEnd(width) +
    cells.map((cell, column) => String(cell).padStart(Math.max(heads[column]?.length ?? 0, 7) + 2)).join('');
  const missed = rows.filter(({ percents }) => (percents.at(-1) as number) < targetPercent);
  return {
    lines: [
      line('', heads),
      ...rows.map(({ name, counts, percents }) => line(name, [...counts, ...percents.map(shown)])),
      ...missed.map(({ name }) => `${name} is below the target of ${targetPercent} %`),
    ],
    hasPassed: missed.length === 0,
  };
}

/** A line counts if a statement begins on it, and is covered if all those have run. */
export function coverageReport(
  paths: string[], statements: Statement[], hasRun: (id: number) => boolean, targetPercent: number,
): Report {
  const placeOf = ({ file, line }: Statement): string => `${file}:${line}`;
  const missed = new Set(statements.filter(({ id }) => !hasRun(id)).map(placeOf));
  const { lines, hasPassed } = table(['lines', 'covered', 'share'], paths, statements, targetPercent, (own) => {
    const places = [...new Set(own.map(placeOf))];
    const covered = places.filter((place) => !missed.has(place)).length;
    return { counts: [places.length, covered], percents: [percentOf(covered, places.length)] };
  });
  return { lines: [...[...missed].map((place) => `not covered: ${place}`), ...lines], hasPassed };
}

export interface Verdict extends Mutant { killer: string | undefined }

export function mutationReport(
  paths: string[], verdicts: Verdict[], equivalents: Equivalent[], targetPercent: number,
): Report {
  const inScope = equivalents.filter(({ file }) => paths.some((path) => isWithin(file, path)));
  const named = new Set(inScope.map(({ key }) => key));
  const byKey = new Map(verdicts.map((verdict) => [keyOf(verdict), verdict]));
  const stale = [...named].flatMap((key) => {
    const verdict = byKey.get(key);
    if (!verdict) return [`stale equivalent: ${key}: there is no such mutant`];
    return verdict.killer ? [`stale equivalent: ${key}: killed by ${verdict.killer}`] : [];
  });
  const isSurvivor = (verdict: Verdict): boolean => !verdict.killer && !named.has(keyOf(verdict));
  const survivors = verdicts.filter(isSurvivor)
    .map(({ file, line, function: name, change }) => `survived: ${file}:${line} ${name}: ${change}`);
  const heads = ['mutants', 'killed', 'equivalent', 'survived', 'of all', 'without equivalents'];
  const { lines, hasPassed } = table(heads, paths, verdicts, targetPercent, (own) => {
    const killed = own.filter(({ killer }) => killer).length;
    const survived = own.filter(isSurvivor).length;
    return {
      counts: [own.length, killed, own.length - killed - survived, survived],
      percents: [percentOf(killed, own.length), percentOf(killed, killed + survived)],
    };
  });
  return { lines: [...survivors, ...stale, ...lines], hasPassed: hasPassed && stale.length === 0 };
}

// `zbms campaign --exhaustive`: every pair of operations at every border, on small lines or on a planner's own.
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { formatTable, plain } from '../base/text.js';
import { loadLine, loadVehicle } from '../input/load.js';
import { SHORTFALLS } from '../jobs/campaign/search/attempt.js';
import {
  runSearch, type SearchOptions, type SearchResult, type SearchViolation,
} from '../jobs/campaign/search.js';
import type { OwnLine } from '../jobs/campaign/search/sites.js';
import type { Shard } from '../jobs/campaign/shard.js';
import { describeViolation } from '../judge/findings.js';
import type { SystemName } from '../railway/additions.js';
import { withKilometres } from '../railway/kilometres.js';
import { jsonLine, progressLines } from './terminal.js';
import { writeViolation } from './violation-files.js';

interface Options { system: SystemName; line?: string; vehicle?: string; out: string; json?: boolean }

function ownLine({ line, vehicle }: Options): OwnLine | undefined {
  if (line !== undefined && vehicle !== undefined) return { line: loadLine(line), vehicle: loadVehicle(vehicle) };
  if (line === vehicle) return undefined;
  throw new InputError('--line and --vehicle go together: the search needs both, or neither for its own small lines');
}

function progress(): NonNullable<SearchOptions['onProgress']> {
  const show = progressLines();
  return ({ done, cases, violations }) =>
    show(`${done} of ${cases} cases, ${violations} kinds of violation`, done === cases, done === 0);
}

function summaryText(result: SearchResult): string {
  const { total, cases, hours, borders, left_out: leftOut, incomplete, violations } = result;
  const sum = (key: 'violations' | 'incomplete'): number => borders.reduce((count, border) => count + border[key], 0);
  const shortfalls = Object.entries(incomplete).map(([name, counts]) =>
    [name, ...SHORTFALLS.map((why) => String(counts[why]))]);
  return [
    formatTable(['border', 'cases', 'violations', 'incomplete'], borders.map((border) =>
      [plain(border.name), String(border.cases), String(border.violations), String(border.incomplete)])),
    ...leftOut.map((name) => `Left out, since the train has no room before it: ${plain(name)}`),
    ...(shortfalls.length > 0 ? [formatTable(['never happened', ...SHORTFALLS], shortfalls)] : []),
    `${cases === total ? cases : `${cases} of ${total}`} cases, ${hours.toFixed(1)} hours, ` +
      `${sum('incomplete')} incomplete, ${sum('violations')} violations of ${violations.length} kinds`,
  ].join('\n\n');
}

export async function search(options: Options, shard: Shard, jobs: number): Promise<number> {
  const { system, out, json } = options;
  const own = ownLine(options);
  const result = await runSearch({ system, own, shard, jobs, onProgress: progress() });
  const fileOf = (violation: SearchViolation): string => join(out, `${system}-case-${violation.case}.yaml`);
  const violations = result.violations.map((violation) =>
    withKilometres(own?.line ?? {}, { ...violation, scenario: undefined, file: fileOf(violation) }));
  console.log(json ? jsonLine({ system, shard: `${shard.index}/${shard.count}`, ...result, violations }) : [
    summaryText(result),
    ...violations.map((violation) => plain(
      `${violation.file}: ${violation.border}: ${violation.steps}: ${describeViolation(violation)} ` +
        `(${violation.cases} ${violation.cases === 1 ? 'case' : 'cases'})`,
    )),
  ].join('\n'));
  for (const violation of result.violations) writeViolation(fileOf(violation), violation);
  return violations.length === 0 ? 0 : 1;
}

// `zbms campaign`: random lines, drivers and faults under the checkers, or one unit for days on end.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { formatTable, plain } from '../base/text.js';
import { optionValue } from '../input/option.js';
import {
  runCampaign, type CampaignOptions, type CampaignResult, type FoundViolation,
} from '../jobs/campaign/campaign.js';
import { rateText } from '../jobs/campaign/driver-rate.js';
import { runEndurance } from '../jobs/campaign/endurance.js';
import type { Shard } from '../jobs/campaign/shard.js';
import { describeViolation } from '../judge/findings.js';
import type { SystemName } from '../railway/additions.js';
import { integer, number } from '../railway/fields.js';
import { search } from './search.js';
import { jsonLine, progressLines } from './terminal.js';
import { writeViolation } from './violation-files.js';

interface Options {
  seed: string; hours: string; system: SystemName; shard: string; jobs?: string; out: string;
  days?: string; exhaustive?: boolean; line?: string; vehicle?: string; json?: boolean;
}

const MOST_SHARDS = 10_000;
const MOST_JOBS = 256;

function shardOf(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(`--shard: "${text}" is not I/N with I from 1 to N and N at most ${MOST_SHARDS}, such as 2/8`);
}

function progressOf(totalHours: number): NonNullable<CampaignOptions['onProgress']> {
  const startMs = performance.now();
  const show = progressLines();
  return ({ hours, runs, violations }) => {
    const pace = Math.round((hours * 3_600_000) / (performance.now() - startMs));
    const line = `${hours.toFixed(1)} of ${Number(totalHours.toFixed(2))} h, ${runs} runs, ` +
      `${violations} violations, ${pace} times real time`;
    show(line, hours >= totalHours);
  };
}

function summaryText({ hours, runs, violations, exemptions, coverage, driver }: CampaignResult): string {
  const table = (head: string, counts: Record<string, number>): string =>
    formatTable([head, 'runs'], Object.entries(counts).map(([name, count]) => [name, String(count)]));
  return [
    table('mode', coverage.modes),
    table('transition', coverage.transitions),
    table('event', coverage.events),
    `Not reached: ${coverage.missed.join(', ') || 'nothing that the generator aims at'}`,
    table('exemption', exemptions),
    rateText(driver),
    `${hours.toFixed(1)} hours, ${runs} runs, ${violations.length} violations`,
  ].join('\n\n');
}

function endure(system: SystemName, seed: number, days: number, isJson = false): number {
  const result = runEndurance({ system, seed, days, onProgress: progressOf(days * 24) });
  const { hours, runs, kilometres, wraps, memory: { bytes, used_bytes: usedBytes }, violations } = result;
  console.log(isJson ? jsonLine({ system, seed, ...result }) : [
    `${(hours / 24).toFixed(2)} days without a restart, ${runs} trips, ${kilometres} km, ` +
      `${violations.length} violations`,
    `Counters past their sign bit or top: ${Object.entries(wraps).map((wrap) => wrap.join(' ')).join(', ')}`,
    `Memory after two trips and at the end: ${bytes.join(' and ')} bytes, written up to ${usedBytes.join(' and ')}`,
    ...violations.map(describeViolation),
  ].join('\n'));
  return violations.length === 0 && bytes[0] === bytes[1] ? 0 : 1;
}

export async function campaign(options: Options): Promise<number> {
  const { system, json } = options;
  if (!options.exhaustive && (options.line ?? options.vehicle) !== undefined) {
    throw new InputError('--line and --vehicle need --exhaustive, since the random campaign makes its own');
  }
  const seed = optionValue('--seed', options.seed, integer(0, Number.MAX_SAFE_INTEGER));
  if (options.days !== undefined) {
    return endure(system, seed, optionValue('--days', options.days, number(0.001, 1000)), json);
  }
  const hours = optionValue('--hours', options.hours, number(0.001, 1e7));
  const shard = shardOf(options.shard);
  const jobs = optionValue('--jobs', options.jobs, integer(1, MOST_JOBS).default(availableParallelism()));
  if (options.exhaustive) return search(options, shard, jobs);
  const result = await runCampaign({ system, seed, hours, shard, jobs, onProgress: progressOf(hours / shard.count) });
  if (process.stderr.isTTY && result.hours < hours / shard.count - 1e-6) process.stderr.write('\n');
  const fileOf = ({ run }: FoundViolation): string => join(options.out, `${system}-seed-${seed}-run-${run}.yaml`);
  const violations = result.violations
    .map((violation) => ({ ...violation, scenario: undefined, file: fileOf(violation) }));
  console.log(json ? jsonLine({ system, seed, shard: `${shard.index}/${shard.count}`, ...result, violations }) : [
    summaryText(result), ...violations.map((violation) => plain(`${violation.file}: ${describeViolation(violation)}`)),
  ].join('\n'));
  for (const violation of result.violations) writeViolation(fileOf(violation), violation);
  return violations.length === 0 && !result.driver.too_many_brakes ? 0 : 1;
}

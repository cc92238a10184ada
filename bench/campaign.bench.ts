// How much faster than real time the campaign runs on one core: generating, planning, simulating and checking.
// And how long the exhaustive search takes.
import { runCampaign } from '../host/jobs/campaign/campaign.js';
import { runSearch } from '../host/jobs/campaign/search.js';
import { median, type Measurement } from './measure.js';

const HOURS = 10;
/** Each round has other runs, so that no telegram is already shaped. The first only warms up. */
const SEEDS = [1, 2, 3, 4];
const SHARDS = 23;

function spentUs(before: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

export async function measure(): Promise<Measurement[]> {
  const paces: number[] = [];
  for (const seed of SEEDS) {
    const before = process.cpuUsage();
    const { hours } = await runCampaign({ system: 'zbms', seed, hours: HOURS, jobs: 1 });
    paces.push((hours * 3600e6) / spentUs(before));
  }
  const before = process.cpuUsage();
  const { total, cases } = await runSearch({ system: 'zbms', shard: { index: 1, count: SHARDS }, shrinks: false });
  const searchMinutes = ((spentUs(before) / 60e6) * total) / cases;
  return [
    {
      what: 'ZBMS campaign on one core',
      value: median(paces.slice(1)), unit: 'times real time', target: 4000, isBetter: 'higher',
    },
    // Half an hour on two cores.
    {
      what: `ZBMS search of ${total} cases, from one in ${SHARDS}`,
      value: searchMinutes, unit: 'core-minutes', target: 60, isBetter: 'lower',
    },
  ];
}

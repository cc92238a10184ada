// How much faster than real time the campaign runs on one core: generating, planning, simulating and checking.
import { runCampaign } from '../host/jobs/campaign/campaign.js';
import { median, type Measurement } from './measure.js';

const HOURS = 10;
/** Each round has other runs, so that no telegram is already shaped. The first only warms up. */
const SEEDS = [1, 2, 3, 4];

export async function measure(): Promise<Measurement[]> {
  const paces: number[] = [];
  for (const seed of SEEDS) {
    const before = process.cpuUsage();
    const { hours } = await runCampaign({ system: 'zbms', seed, hours: HOURS, jobs: 1 });
    const { user, system } = process.cpuUsage(before);
    paces.push((hours * 3600e6) / (user + system));
  }
  const value = median(paces.slice(1));
  return [{ what: 'ZBMS campaign on one core', value, unit: 'times real time', target: 5000, isBetter: 'higher' }];
}

// All that the judge keeps of what an SCMT or SSC unit has met.
import type { Witness } from '../../../judge/witness.js';
import { Circumstances } from '../../shared/duties/circumstances.js';
import { FAILURE_TABLES } from '../model/failure-tables.js';
import { Desk } from './desk.js';
import { Points } from './points.js';
import { Sight } from './sight.js';

export type Told = { desk: Desk; points: Points; sight: Sight };
export type ToldOfFailures = Told & { circumstances: Circumstances };

export function recordFailures(witness: Witness): Pick<ToldOfFailures, 'desk' | 'circumstances'> {
  const desk = new Desk(witness);
  const table = FAILURE_TABLES[witness.world.scenario.system === 'ssc' ? 'ssc' : 'scmt'];
  return { desk, circumstances: new Circumstances(witness, table, () => desk.isExcludedByOrder) };
}

export function recordTold(witness: Witness): ToldOfFailures {
  const { desk, circumstances } = recordFailures(witness);
  const points = new Points(witness, desk);
  return { desk, points, sight: new Sight(witness, desk, points), circumstances };
}

// All that the judge keeps of what an SCMT or SSC unit has met.
import type { Witness } from '../../../judge/witness.js';
import { Circumstances } from '../../shared/duties/circumstances.js';
import { FAILURE_TABLES } from '../model/failure-tables.js';
import { Desk } from './desk.js';
import { Points } from './points.js';
import { Sight } from './sight.js';

export type Told = { desk: Desk; points: Points; sight: Sight };
export type ToldOfFailures = Told & { circumstances: Circumstances };

export function recordTold(witness: Witness): ToldOfFailures {
  const desk = new Desk(witness);
  const points = new Points(witness, desk);
  const table = FAILURE_TABLES[witness.world.scenario.system === 'ssc' ? 'ssc' : 'scmt'];
  const isExcluded = (): boolean => desk.exclusion === 'signal' || desk.exclusion === 'stretch';
  return {
    desk, points, sight: new Sight(witness, desk, points), circumstances: new Circumstances(witness, table, isExcluded),
  };
}

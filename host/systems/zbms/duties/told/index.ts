// All that the track has told a ZBMS unit, as the judge has seen it arrive.
import type { Witness } from '../../../../judge/witness.js';
import type { Plan } from '../../trackside/plan.js';
import { Area } from './area.js';
import { Authority } from './authority.js';
import { Freedom } from './freedom.js';
import { Loops } from './loops.js';
import { Magnets } from './magnets.js';
import { Racks } from './racks.js';

export type Told = {
  area: Area; magnets: Magnets; racks: Racks; authority: Authority; loops: Loops; freedom: Freedom;
};

export function recordTold(witness: Witness, { plan }: { plan: Plan }): Told {
  const area = new Area(witness);
  const magnets = new Magnets(witness, area);
  const loops = new Loops(witness, plan);
  return {
    area, magnets, racks: new Racks(witness, magnets), authority: new Authority(witness, magnets), loops,
    freedom: new Freedom(witness, plan, loops),
  };
}

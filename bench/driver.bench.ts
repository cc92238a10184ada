// How often the careful driver is braked on the campaign's lines. Each run ends at its first fault, since the rest
// would not count. The table of causes goes to standard error.
import { addRecord, DriverRecorder, emptyRecord, rateOf, rateText } from '../host/jobs/campaign/driver-rate.js';
import { generate } from '../host/jobs/campaign/generate.js';
import { Simulation } from '../host/simulator/simulation.js';
import { systemFor } from '../host/systems/index.js';
import { scenarioSchema } from '../host/systems/schemas.js';
import { NodeTarget } from '../host/targets/node.js';
import type { Measurement } from './measure.js';

const SEED = 7001;
const DISTANCES_KM = [['zbms', 3000], ['etcs', 1000], ['scmt', 1000], ['ssc', 1000]] as const;

export function measure(): Measurement[] {
  return DISTANCES_KM.map(([name, km]) => {
    const sum = emptyRecord();
    for (let run = 1; sum.metres < km * 1000; run++) {
      const scenario = scenarioSchema.parse(generate({ system: name, seed: SEED, run, rare: [] }));
      const system = systemFor(scenario);
      const simulation = new Simulation(scenario, system, new NodeTarget(system.product));
      const recorder = simulation.watch(new DriverRecorder(simulation.world));
      while (recorder.isCounting && !simulation.ending) void simulation.cycle();
      addRecord(sum, recorder.record);
      const reasons = Object.keys(recorder.record.brakes);
      if (reasons.length > 0) console.error(`${name}, run ${run}: braked for ${reasons.join(', ')}`);
    }
    const rate = rateOf(sum);
    console.error(`${name}\n${rateText(rate)}\n`);
    const what = `${name}: brakes of the careful driver`;
    return { what, value: rate.brakes_per_1000_km, unit: 'per 1,000 km', target: 1, isBetter: 'lower' };
  });
}

// How much faster than real time a scenario runs on one core, set-up included.
import { packagePath } from '../host/files/paths.js';
import { loadScenario } from '../host/input/load.js';
import { runScenario } from '../host/jobs/run/run.js';
import { processorSeconds, type Measurement } from './measure.js';

export async function measure(): Promise<Measurement[]> {
  const scenario = loadScenario(packagePath('examples/first-run/scenario.yaml'));
  const { end } = await runScenario(scenario);
  const value = end.time_s / (await processorSeconds(21, () => runScenario(scenario)));
  const what = 'simulation of examples/first-run';
  return [{ what, value, unit: 'times real time', target: 2000, isBetter: 'higher' }];
}

// How much faster than real time a scenario runs on one core, set-up included.
import { loadScenario } from '../host/input/load.js';
import { packagePath } from '../host/paths.js';
import { runScenario } from '../host/simulator/run.js';
import { processorSeconds, type Measurement } from './measure.js';

export async function measure(): Promise<Measurement[]> {
  const scenario = loadScenario(packagePath('examples/first-run/scenario.yaml'));
  const { end } = await runScenario(scenario);
  const value = end.time_s / (await processorSeconds(21, () => runScenario(scenario)));
  const what = 'simulation of examples/first-run';
  return [{ what, value, unit: 'times real time', target: 2000, isBetter: 'higher' }];
}

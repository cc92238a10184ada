// SCMT and SSC in the simulator. One module runs both.
import type { SystemSimulation } from '../../simulator/system.js';
import { italyConfiguration, type ItalySystem } from './configuration.js';
import { ItalyRun } from './run.js';

function simulationOf(system: ItalySystem): SystemSimulation {
  return {
    product: 'italy',
    configuration: (vehicle) => italyConfiguration(vehicle, system),
    start: (world) => new ItalyRun(world, system),
  };
}

export const scmt = simulationOf('scmt');
export const ssc = simulationOf('ssc');

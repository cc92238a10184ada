// ETCS in the simulator.
import type { SystemSimulation } from '../../simulator/system.js';
import { etcsConfiguration } from './configuration.js';
import { EtcsRun } from './run.js';

export const etcs: SystemSimulation = {
  product: 'etcs',
  configuration: (vehicle) => etcsConfiguration(vehicle),
  start: (world) => new EtcsRun(world),
};

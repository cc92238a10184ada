// ZBMS in the simulator.
import type { SystemSimulation } from '../../simulator/system.js';
import { zbmsConfiguration } from './configuration.js';
import { ZbmsRun } from './run.js';

export const zbms: SystemSimulation = {
  product: 'zbms',
  radioProduct: 'zbms-radio',
  configuration: zbmsConfiguration,
  start: (world) => new ZbmsRun(world),
};

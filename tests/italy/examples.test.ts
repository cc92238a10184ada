// The examples in the log and on the emulator, and the shared contract files.
import { expect, test } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { loadLine, loadScenario, loadVehicle } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { lacksEmulator } from '../boards/support.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { drive, hold } from './support.js';

const example = (name: string) => packagePath(`examples/italy/${name}.yaml`);

test('[SBB-2.3.3] zbms log marks the breach of an isolated unit', () => {
  const log = scratch()('unit.log');
  zbms('run', example('failed-unit'), '--log', log);
  expect(zbms('log', log).stdout).toMatch(/breach in isolation: above 50 km\/h, up to 70 km\/h for \d+ s/);
});

test.skipIf(lacksShared('SCMT and SSC on the contract line')).each(['scmt', 'ssc'])(
  '%s equips a plain rack line', async (system) => {
  const parts = {
    line: loadLine(sharedPath('contract/line.yaml')),
    vehicle: loadVehicle(sharedPath('contract/vehicle.yaml')),
  };
  const careful = await drive(system, parts);
  expect([careful.brakes, careful.end.position_m > 4380]).toEqual([[], true]);
  const heedless = await drive(system, { ...parts, events: [hold(3000, 65)] });
  expect([heedless.brakes.length, heedless.end.position_m > 4300, heedless.end.position_m < 4400]).toEqual([
    1,
    true,
    true,
  ]);
});

const isSkipped = lacksEmulator('SCMT and SSC on the emulator');

test.skipIf(isSkipped).each(['scmt', 'ssc'])('%s gives the same frames on the emulator', async (name) => {
  const scenario = { ...loadScenario(example(name)), max_time_s: 60 };
  const [here, there] = [await runScenario(scenario), await runScenario(scenario, { on: 'emulator' })];
  expect([there.digest, there.end.position_m > 400]).toEqual([here.digest, true]);
});

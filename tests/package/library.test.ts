import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  Contact,
  Firmware,
  InputError,
  loadScenario,
  loadVehicle,
  parseScenario,
  runScenario,
} from '../../host/index.js';
import { packagePath } from '../../host/paths.js';
import { runScenario as simulate } from '../../host/simulator/run.js';
import { scratch, zbms } from '../support/cli.js';

const starter = (name: string) => packagePath(`host/cli/starter/${name}.yaml`);

describe('the entry', () => {
  test('runs a scenario with the result that the command prints', async () => {
    const { file, ...printed } = JSON.parse(zbms('run', starter('scenario'), '--json').stdout);
    expect(await runScenario(loadScenario(file))).toEqual(printed);
    expect(() => parseScenario({})).toThrow(InputError);
  });

  test('steps the firmware: a train that moves in stand-by is braked, and a late cycle is a fault', () => {
    const unit = new Firmware(loadVehicle(starter('vehicle')));
    // The clock wraps during the run. From the second second on, each wheel gives a pulse every cycle.
    const START_US = 2 ** 32 - 2e6;
    const outputs = Array.from({ length: 300 }, (_, cycle) => {
      const timeUs = START_US + cycle * 20_000;
      const wheel = { count: cycle - 50, edgeUs: timeUs };
      return unit.step({ timeUs, contacts: Contact.CabA, wheels: cycle > 50 ? [wheel, wheel] : undefined });
    });
    expect(outputs.at(-1)).toMatchObject({ mode: 'SB', isEmergencyBrakeOn: true });
    expect(outputs.at(-1)!.speedKmh).toBeCloseTo(((Math.PI * 0.81) / 200 / 0.02) * 3.6, 1);
    expect(outputs.flatMap(({ events }) => events)).toContainEqual(
      expect.objectContaining({ reason: 'moved-in-stand-by' }),
    );
    expect(unit.step({ timeUs: START_US + 7e6, contacts: Contact.CabA }).mode).toBe('SF');
  });

  test("gives a run's output frames again from its input frames", async () => {
    const scenario = loadScenario(starter('scenario'));
    const [unit, hash] = [new Firmware(scenario.vehicle), createHash('sha256')];
    const { digest } = await simulate(scenario, {
      observers: [{ onInput: (frame) => void hash.update(unit.stepFrame(frame)) }],
    });
    expect(hash.digest('hex')).toBe(digest);
  });
});

describe('zbms init', () => {
  test('writes files that pass and that name their schemas', () => {
    const path = scratch();
    expect(zbms('init', path('new')).status).toBe(0);
    expect(zbms('run', path('new')).status).toBe(0);
    const schema = /\$schema=(.*)/.exec(readFileSync(path('new/line.yaml'), 'utf8'))![1]!;
    expect(JSON.parse(readFileSync(path(`new/${decodeURI(schema)}`), 'utf8')).properties.gradients.type).toEqual([
      'array',
      'string',
    ]);
  });

  test('writes nothing if one of its files exists', () => {
    const path = scratch({ 'line.yaml': 'mine' });
    expect(zbms('init', path())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('line.yaml: exists already'),
    });
    expect([readdirSync(path()), readFileSync(path('line.yaml'), 'utf8')]).toEqual([['line.yaml'], 'mine']);
  });
});

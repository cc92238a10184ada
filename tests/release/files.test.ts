// What users wrote or stored with the release opens whole and means the same.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { Output, OutputFrame, OutputMessage } from '../../host/generated/frames.js';
import { RadioDisplay } from '../../host/generated/radio.js';
import { Contact, Firmware, loadScenario, runScenario } from '../../host/index.js';
import { Recording } from '../../host/jobs/log/recording.js';
import { NodeTarget } from '../../host/targets/node.js';
import { scratch, zbms } from '../support/cli.js';
import { narrowings, rulesOf } from './shapes.js';
import { stored, storedJson } from './stored.js';

const scenario = (name: string) => loadScenario(stored(`inputs/${name}.yaml`));

describe('input files', () => {
  it.each(Object.entries(storedJson('loaded')))('%s.yaml is read as then, defaults included', (name, then) => {
    expect(scenario(name)).toMatchObject(then);
  });

  it.each(['zbms', 'rack', 'etcs', 'scmt', 'ssc', 'radio'])('%s.yaml still passes', async (name) => {
    expect((await runScenario(scenario(name))).failures).toEqual([]);
  });

  it('may hold every key and value that they could, and need no new key', () => {
    const now = {};
    for (const kind of ['vehicle', 'line', 'scenario']) {
      rulesOf(JSON.parse(readFileSync(packagePath(`schemas/${kind}.schema.json`), 'utf8')), kind, now);
    }
    const then = Object.entries(storedJson('keys'));
    expect(then.flatMap(([key, rule]) => narrowings(rule, now[key]).map((how) => `${key}: ${how}`))).toEqual([]);
    for (const [key, rule] of then.filter(([, { default: value }]) => value !== undefined)) {
      expect({ default: now[key].default }, key).toMatchObject({ default: rule.default });
    }
  });
});

it('keeps the number of every code in frames, records and packets', async () => {
  for (const [name, then] of Object.entries(storedJson('codes'))) {
    const [file, enumeration] = name.split('.');
    expect((await import(`../../host/generated/${file}.ts`))[enumeration], name).toMatchObject(then);
  }
});

it('reads the log with the same records, as JSON and as a table', () => {
  const table = scratch()('log.csv');
  const { status, stdout } = zbms('log', stored('run.log'), '--json', '--csv', table);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject(storedJson('log'));
  const rowsOf = (path: string) => parse(readFileSync(path), { columns: true, bom: true });
  expect(rowsOf(table)).toMatchObject(rowsOf(stored('log.csv')));
});

describe('recordings', () => {
  /** Each change of mode, and the first command of each brake to a moving train, with its step. */
  function milestones(outputs: OutputFrame[]) {
    const found = new Map<string, number>();
    outputs.forEach(({ mode, outputs: released, speedMmS }, step) => {
      const isOff = (bit: string) => !(released & Output[bit]);
      const brakes = speedMmS > 0 ? ['ServiceReleased', 'EmergencyReleased'].filter(isOff) : [];
      const change = mode === outputs[step - 1]?.mode ? [] : [`mode ${outputs[step - 1]?.mode} to ${mode}`];
      for (const name of [...change, ...brakes]) if (!found.has(name)) found.set(name, step);
    });
    return found;
  }

  // They hold the release's configuration and telegrams. Outputs may be corrected, so only the course counts.
  it.each(['zbms', 'etcs', 'scmt', 'ssc', 'radio'])('%s.rec is whole and takes the same course', async (name) => {
    const recording = await Recording.open(stored(`recordings/${name}.rec`));
    const [unit, hash, then, now] = [new NodeTarget(recording.product), createHash('sha256'), [], []];
    for (let step = await recording.next(); step; step = await recording.next()) {
      hash.update(step.output);
      unit.input.set(step.input);
      unit.step();
      then.push(OutputFrame.over(Uint8Array.from(step.output)));
      now.push(OutputFrame.over(unit.output.slice()));
    }
    recording.close();
    expect(hash.digest('hex')).toBe(recording.digest);
    const [expected, found] = [milestones(then), milestones(now)];
    expect(expected.size).toBeGreaterThan(3);
    expect([...found.keys()]).toEqual([...expected.keys()]);
    // Half a second, at the recordings' cycle of 100 ms.
    for (const [what, step] of expected) expect(Math.abs(found.get(what) - step), what).toBeLessThanOrEqual(5);
  });

  it('can be replayed', () => {
    const { status, stdout } = zbms('replay', stored('recordings/ssc.rec'), '--json');
    const { identical, steps } = JSON.parse(stdout);
    expect([status, steps > 0]).toEqual([identical ? 0 : 1, true]);
  });
});

describe('a persistent state', () => {
  const states = storedJson('states');

  function afterPowerOn(name: string, system: string, state?: string) {
    const persistentState = state === undefined ? undefined : Buffer.from(state, 'hex');
    const unit = new Firmware(scenario(name).vehicle, { system, persistentState });
    return Array.from({ length: 10 }, (_, cycle) => unit.step({ timeUs: cycle * 100_000, contacts: Contact.CabA }));
  }

  it('keeps a ZBMS train on its rack', () => {
    const ordersRack = (state?: string) =>
      (OutputFrame.over(afterPowerOn('rack', 'zbms', state).at(-1).frame).outputs & Output.RackRegime) !== 0;
    expect([ordersRack(states.rack), ordersRack()]).toEqual([true, false]);
  });

  it.each(['zbms', 'etcs', 'scmt'])('keeps the 30 km/h of an emergency call under %s', (system) => {
    const limitKmh = (state?: string) => RadioDisplay.over(afterPowerOn('radio', system, state)
      .flatMap(({ messages }) => messages)
      .findLast(({ type }) => type === OutputMessage.RadioDisplay).payload).limitKmh;
    expect(limitKmh(states[`radio ${system}`])).toBe(30);
    expect(limitKmh()).not.toBe(30);
  });
});

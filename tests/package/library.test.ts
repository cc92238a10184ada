import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import {
  Contact, Firmware, InputError, Key, Lamp, loadScenario, loadVehicle, parseScenario, passage, runScenario,
} from '../../host/index.js';
import { runScenario as simulate } from '../../host/jobs/run/run.js';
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

  test("stops another simulator's train before the danger point, with the telegrams of the balise plan", () => {
    const plan = scratch()('plan.csv');
    expect(zbms('check', starter('line'), '--vehicle', starter('vehicle'), '--plan', plan).status).toBe(0);
    const rows: Record<string, string>[] = parse(readFileSync(plan), { columns: true, bom: true });
    const byPlace = (aspects: string[]) => rows.filter((row) => aspects.includes(row.aspects))
      .map(({ at_m, shaped_hex }) => [Number(at_m), shaped_hex] as const);
    const balises = [...new Map([...byPlace(['any', 'all proceed']), ...byPlace(['Home: stop'])])];
    const unit = new Firmware(loadVehicle(starter('vehicle')));
    const [START_M, ANTENNA_M, PULSE_M] = [1900, 3, (Math.PI * 0.81) / 200];
    let [frontM, speedMs] = [START_M, 0];
    let output = unit.step({ timeUs: 0 });
    const reasons: string[] = [];
    for (let cycle = 1; cycle < 10_000 && !(output.isEmergencyBrakeOn && speedMs === 0 && frontM > START_M); cycle++) {
      const wantedMs = { SR: 2.5, FS: 14 }[output.mode] ?? 0;
      const accelerationMs2 = output.isEmergencyBrakeOn ? -1 : Math.min(0.5, wantedMs - speedMs);
      speedMs = Math.max(0, speedMs + accelerationMs2 * 0.02);
      const [timeUs, beforeM] = [cycle * 20_000, frontM];
      frontM += speedMs * 0.02;
      const whenAt = (placeM: number) => Math.round(timeUs - ((frontM - placeM) / speedMs) * 1e6);
      const count = Math.floor((frontM - START_M) / PULSE_M);
      const wheel = { count, edgeUs: whenAt(START_M + count * PULSE_M) };
      output = unit.step({
        timeUs,
        contacts: Contact.CabA,
        keys: [output.lamps & Lamp.Enter && cycle % 10 === 0 ? Key.Enter : 0, 0],
        wheels: count > 0 && speedMs > 0 ? [wheel, wheel] : undefined,
        messages: balises.filter(([atM]) => atM + ANTENNA_M > beforeM && atM + ANTENNA_M <= frontM)
          .map(([atM, hex]) => passage({ hex, timeUs: whenAt(atM + ANTENNA_M) })),
      });
      reasons.push(...output.events.map(({ event, reason }) => `${event} ${reason}`));
    }
    expect(reasons).toEqual(expect.arrayContaining(['mode track-data', 'emergency-brake stop-target']));
    expect([speedMs, frontM > 2550, frontM < 2650]).toEqual([0, true, true]);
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

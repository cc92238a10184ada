import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../host/base/random.js';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { curveTable } from '../../host/jobs/curves/table.js';
import { consistOf } from '../../host/railway/consist.js';
import type { Line } from '../../host/railway/line.js';
import { routeOf } from '../../host/railway/route.js';
import type { Vehicle } from '../../host/railway/vehicle.js';
import { zbmsCurves } from '../../host/systems/zbms/curves.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { brakingDistanceM, stoppingPlaceM } from './reference.js';

const table = (vehicle: Vehicle, line: Line, targetM: number, direction: 'up' | 'down' = 'up') =>
  curveTable(consistOf(vehicle), routeOf(line, direction), targetM, zbmsCurves(consistOf(vehicle)));

const brake = (ms2: unknown, buildUpS = 1) => ({ build_up_s: buildUpS, deceleration_ms2: ms2 });
const railcar = (emergency: unknown = 1, service: unknown = 0.8) => ({
  length_m: 20,
  max_speed_kmh: 80,
  rotating_mass_percent: 0,
  brake_models: [{ emergency: brake(emergency), service: brake(service) }],
});
const lineOf = (...rows: [number, number][]) =>
  parseLine({ length_m: 5000, gradients: rows.map(([from_m, permille]) => ({ from_m, permille })) });

/** With `isHeld`, the brakes hold the train on the steepest slope; without, they may not. */
function randomCase(seed: number, isHeld: boolean) {
  const random = new Random(seed);
  const steepest = random.pick([5, 30, 70, 120, 250]);
  const leastMs2 = (isHeld ? 1 : random.between(0.3, 1)) * 0.00981 * steepest + 0.15;
  const randomBrake = () =>
    brake(
      Array.from({ length: random.integer(1, 4) }, (_, step) => ({
        from_kmh: step === 0 ? 0 : step * 30 + random.between(-10, 10),
        ms2: leastMs2 + random.between(0, 1),
      })),
      random.between(0, 6),
    );
  const brakes = () => ({ emergency: randomBrake(), service: randomBrake() });
  const vehicle = parseVehicle({
    length_m: random.pick([10, 750, random.between(10, 750)]),
    max_speed_kmh: random.pick([40, 100, 160]),
    rotating_mass_percent: random.pick([
      undefined,
      random.integer(0, 50),
      random.integer(0, 100) / 2,
      random.between(0, 50),
    ]),
    traction: { acceleration_ms2: random.between(0.1, 1.2), cut_off_s: random.between(0, 1) },
    brake_models: [brakes()],
    rack: random.chance(0.5) ? brakes() : undefined,
  });
  const spacingM = random.pick([40, 300, 2000]);
  const gradients = [];
  for (let atM = 0; atM < 4000; atM += random.between(0.5, spacingM))
    gradients.push({ from_m: atM, permille: random.between(-steepest, steepest) });
  const racks = [0, 1000, 2000, 3000]
    .filter(() => random.chance(0.4))
    .map((atM) => ({ from_m: atM + random.between(0, 400), to_m: atM + random.between(500, 1000), downhill_kmh: 20 }));
  return {
    vehicle,
    line: parseLine({ length_m: 4000, gradients, rack_sections: racks }),
    targetM: random.between(100, 4000),
  };
}

describe.skipIf(lacksShared('the ERA cases'))("ERA's braking-curve tool", () => {
  test('[ZBMS-18.5.4.1] braking_m is within -0.15 m and +1 m of every EBD', () => {
    const { cases } = JSON.parse(readFileSync(sharedPath('data/era-braking-curves.json'), 'utf8'));
    let compared = 0;
    for (const { name, inputs, expected } of cases) {
      const steps = (rows: number[][]) => rows.map(([from_kmh, ms2]) => ({ from_kmh, ms2 }));
      const vehicle = parseVehicle({
        length_m: inputs.train_length_m,
        max_speed_kmh: 400,
        rotating_mass_percent: inputs.rotating_mass_percent,
        brake_models: [
          {
            emergency: brake(steps(inputs.safe_brake_deceleration_steps_kmh_ms2), inputs.emergency_build_up_s),
            service: brake(steps(inputs.service_deceleration_steps_kmh_ms2), inputs.service_build_up_s),
          },
        ],
      });
      const { rows } = table(vehicle, lineOf(...inputs.gradient_steps_m_permille), inputs.target_position_m);
      for (const { speed_kmh: kmh, ebd_m: ebdM } of expected.filter((row: { ebd_m: unknown }) => row.ebd_m !== null)) {
        const differenceM = rows.find((row) => row.speed_kmh === kmh)!.braking_m! - ebdM;
        expect(differenceM, `${name} at ${kmh} km/h`).toBeGreaterThanOrEqual(-0.15);
        expect(differenceM, `${name} at ${kmh} km/h`).toBeLessThanOrEqual(1);
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(60);
  });
});

describe('random trains on random profiles up to 250 per mille', () => {
  test('[ZBMS-18.5.4.5] braking_m is never shorter than the float reference, and at most 0.5 m longer', () => {
    for (let seed = 1; seed <= 300; seed++) {
      const { vehicle, line, targetM } = randomCase(seed, true);
      for (const { speed_kmh: kmh, braking_m: brakingM } of table(vehicle, line, targetM).rows) {
        const differenceM = brakingM! - brakingDistanceM(vehicle, line, targetM, kmh);
        expect(differenceM, `seed ${seed} at ${kmh} km/h`).toBeGreaterThanOrEqual(-1e-6);
        // The configuration holds the rotating mass in tenths of a percent; a finer one is rounded to the safe side.
        const isMassExact = Number.isInteger((vehicle.rotating_mass_percent ?? 0) * 2);
        expect(differenceM, `seed ${seed} at ${kmh} km/h`).toBeLessThanOrEqual(
          0.5 + (isMassExact ? 0 : brakingM! / 100),
        );
      }
    }
  });

  test.each([true, false])(
    'a train braked at its curve stops before the target (brakes hold everywhere: %s)',
    (isHeld) => {
      let stops = 0;
      for (let seed = 1; seed <= 150; seed++) {
        const { vehicle, line, targetM } = randomCase(seed, isHeld);
        for (const row of table(vehicle, line, targetM).rows.filter((_, index) => index % 4 === seed % 4)) {
          // Keeping ahead of the emergency curve can put the service curve before a slope too steep for it.
          for (const kind of isHeld ? (['emergency', 'service'] as const) : (['emergency'] as const)) {
            const distanceM = row[`${kind}_m`];
            if (distanceM === null && !isHeld) continue;
            const stopM = stoppingPlaceM(vehicle, line, kind, targetM - distanceM!, row.speed_kmh, targetM);
            expect(stopM, `seed ${seed}, ${kind} brake at ${row.speed_kmh} km/h`).toBeLessThanOrEqual(targetM);
            stops++;
          }
        }
      }
      expect(stops).toBeGreaterThan(500);
    },
  );

  test('the columns are ordered, and each rises with the speed', () => {
    for (let seed = 1; seed <= 300; seed++) {
      const { vehicle, line, targetM } = randomCase(seed, seed % 2 === 0);
      const rows = table(vehicle, line, targetM).rows.map((row) =>
        Object.values(row)
          .slice(1)
          .map((value) => value ?? Infinity),
      );
      rows.forEach((row, index) => {
        expect(row, `seed ${seed}`).toEqual(row.toSorted((a, b) => a - b));
        expect(row[0], `seed ${seed}`).toBeGreaterThanOrEqual(rows[index - 1]?.[0] ?? 0);
      });
    }
  });

  test('running down a mirrored line gives the same table', () => {
    for (let seed = 1; seed <= 30; seed++) {
      const { vehicle, line, targetM } = randomCase(seed, true);
      const mirrored = parseLine({
        length_m: 4000,
        gradients: line.gradients
          .map(({ permille }, index) => ({
            from_m: 4000 - (line.gradients[index + 1]?.from_m ?? 4000),
            permille: -permille,
          }))
          .reverse(),
        rack_sections: line.rack_sections
          .map((rack) => ({ ...rack, from_m: 4000 - rack.to_m, to_m: 4000 - rack.from_m }))
          .reverse(),
      });
      expect(table(vehicle, mirrored, 4000 - targetM, 'down').rows).toEqual(table(vehicle, line, targetM).rows);
    }
  });
});

describe('slopes that a brake cannot hold', () => {
  test('give null and say why when they reach back without end', () => {
    const { rows, notes } = table(parseVehicle(railcar()), lineOf([0, -90]), 3000);
    expect(rows[0]).toMatchObject({ service_m: null, warning_m: null, permitted_m: null });
    expect(rows[0]!.braking_m).toBeCloseTo((5 / 3.6) ** 2 / 2 / (1 - 0.8829), 1);
    expect(notes).toEqual([expect.stringMatching(/From 5 km\/h, service_m .* service brake cannot stop/)]);
    expect(table(parseVehicle(railcar()), lineOf([0, -110]), 3000).rows.every((row) => row.braking_m === null)).toBe(
      true,
    );
  });

  test('move the stop to before them, with a note', () => {
    const { rows, notes } = table(parseVehicle(railcar()), lineOf([0, 0], [2000, -110]), 3000);
    expect(rows.at(-1)!.braking_m).toBeCloseTo(1000 + (80 / 3.6) ** 2 / 2, 1);
    expect(notes[0]).toMatch(/emergency brake cannot hold the train on the -110 ‰ from 2000 m/);
  });
});

test('a gradient for every metre of a long line is followed exactly, and null stands where the tables end', () => {
  const sawtooth = (stepM: number) =>
    parseLine({
      length_m: 20_000 * stepM,
      gradients: Array.from({ length: 20_000 }, (_, index) => ({
        from_m: index * stepM,
        permille: index % 2 ? -10 : 20,
      })),
    });
  expect(table(parseVehicle(railcar()), sawtooth(1), 19_000).rows.at(-1)!.braking_m).toBeCloseTo(
    (80 / 3.6) ** 2 / 2 / (1 - 0.0981),
    1,
  );
  const { rows, notes } = table(parseVehicle(railcar()), sawtooth(0.02), 400);
  expect([rows[0]!.permitted_m === null, rows.at(-1)!.braking_m]).toEqual([false, null]);
  expect(notes[0]).toMatch(/more gradients/);
});

describe('zbms curves', () => {
  const command = (...args: string[]) => {
    const vehicle = railcar();
    const path = scratch({
      'vehicle.json': JSON.stringify({
        ...vehicle,
        brake_models: [...vehicle.brake_models, { name: 'wet', emergency: brake(0.5), service: brake(0.4) }],
      }),
      'line.yaml': 'length_m: 3000',
    });
    return zbms('curves', '--vehicle', path('vehicle.json'), '--line', path('line.yaml'), ...args);
  };

  test('prints a row every 5 km/h for the chosen brake model', () => {
    const { rows } = JSON.parse(command('--target-m', '2000', '--brake-model', 'wet', '--json').stdout);
    expect(rows.map((row: { speed_kmh: number }) => row.speed_kmh)).toEqual(
      Array.from({ length: 16 }, (_, index) => 5 * index + 5),
    );
    expect(rows.at(-1).braking_m).toBeCloseTo((80 / 3.6) ** 2, 1);
    expect(command('--target-m', '2000').stdout).toMatch(/^speed_kmh +braking_m +emergency_m.*\n +5 +1\.0 /);
  });

  test.each([
    [['--target-m', 'far'], '--target-m: must be a number, not "far"'],
    [['--target-m', '3001'], '--target-m: must be at most 3000'],
    [['--target-m', '1', '--brake-model', 'wett'], 'did you mean "wet"?'],
    [['--target-m', '1', '--direction', 'left'], 'expected one of up, down'],
  ])('refuses %j', (args, cause) => {
    expect(command(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});

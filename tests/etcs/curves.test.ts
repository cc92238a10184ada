import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { curveTable } from '../../host/jobs/curves/table.js';
import { consistOf } from '../../host/railway/consist.js';
import { routeOf } from '../../host/railway/route.js';
import { etcsCurves } from '../../host/systems/etcs/curves.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { VEHICLE } from './rig.js';

const COLUMNS = {
  braking_m: 'ebd_m', emergency_m: 'ebi_m', service_m: 'sbi2_m', warning_m: 'warning_m', permitted_m: 'permitted_m',
  indication_m: 'indication_m',
};

function rowsOf(vehicle, line = {}) {
  const consist = consistOf(parseVehicle({ ...VEHICLE, ...vehicle }));
  const parsed = parseLine({ length_m: 8000, ...line });
  return curveTable(consist, routeOf(parsed, 'up'), 7000, etcsCurves(consist, parsed)).rows;
}

function expectEra(rows, expected) {
  let compared = 0;
  for (const era of expected) {
    const row = rows.find(({ speed_kmh }) => speed_kmh === era.speed_kmh);
    for (const [ours, theirs] of Object.entries(COLUMNS).filter(([, name]) => era[name] !== null)) {
      expect(row[ours] - era[theirs], `${ours} at ${era.speed_kmh} km/h`).toBeLessThan(1);
      expect(row[ours] - era[theirs], `${ours} at ${era.speed_kmh} km/h`).toBeGreaterThanOrEqual(-0.15);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(130);
}

describe.skipIf(lacksShared('the ETCS curves of ERA'))("ERA's braking curve tool", () => {
  const eraCase = (index) => JSON.parse(readFileSync(sharedPath('data/era-braking-curves.json'), 'utf8')).cases[index];
  const brake = (build_up_s, steps) => ({
    build_up_s,
    deceleration_ms2: steps.map(([from_kmh, ms2]) => ({ from_kmh, ms2 })),
  });

  test.each([0, 1, 2])('case %i from a plain vehicle file, through the command', (index) => {
    const { inputs, expected } = eraCase(index);
    const path = scratch({
      'vehicle.json': JSON.stringify({
        length_m: inputs.train_length_m, max_speed_kmh: 160, brake_models: [{
          emergency: brake(inputs.emergency_build_up_s, inputs.safe_brake_deceleration_steps_kmh_ms2),
          service: brake(inputs.service_build_up_s, inputs.service_deceleration_steps_kmh_ms2),
        }],
      }),
      'line.json': JSON.stringify({
        length_m: 8000, gradients: inputs.gradient_steps_m_permille.map(([from_m, permille]) => ({ from_m, permille })),
      }),
    });
    const { stdout } = zbms(
      'curves', '--system', 'etcs', '--vehicle', path('vehicle.json'), '--line', path('line.json'), '--target-m',
      '7000', '--json',
    );
    expectEra(JSON.parse(stdout).rows, expected);
  });

  // The factors are those between the workbook's safe and basic decelerations.
  test.each([
    [1, 'freight-g', 0.97],
    [2, 'passenger', 1],
  ])('case %i from its brake percentage alone', (index, position, kv) => {
    const { inputs, expected } = eraCase(index);
    const etcs = { train_data: { brake_percent: inputs.brake_percent, brake_position: position } };
    expectEra(
      rowsOf({ length_m: inputs.train_length_m, etcs }, { etcs: { national_values: { kv, kr: 1, kt: 1 } } }),
      expected,
    );
  });
});

const at = (rows, kmh) => rows.find(({ speed_kmh }) => speed_kmh === kmh);

test('with the service brake in use, SBI lies its build-up time before EBI, unless a national value forbids it', () => {
  const vehicle = {
    etcs: { swiss: { service_brake_to_targets: true } },
    brake_models: [{ ...VEHICLE.brake_models[0], service: { build_up_s: 2, deceleration_ms2: 1.2 } }],
  };
  const row = at(rowsOf(vehicle), 90);
  expect(row.emergency_m).toBeCloseTo(25 ** 2 / 2.4 + 25 * 1.5, 1);
  expect(row.service_m - row.emergency_m).toBeCloseTo(25 * 2, 1);
  const forbidden = at(rowsOf(vehicle, { etcs: { national_values: { service_brake_to_targets: false } } }), 90);
  expect(forbidden.service_m).toBe(forbidden.emergency_m);
});

test('a weak service brake moves SBI out to its own curve', () => {
  expect(at(rowsOf({}), 90).service_m).toBeCloseTo(25 ** 2 / 1.8, 1);
});

test('Kdry and Kwet reduce the deceleration of a gamma train', () => {
  expect(at(rowsOf({ etcs: { swiss: { kdry: 0.8, kwet: 0.5 } } }), 90).braking_m).toBeCloseTo(
    25 ** 2 / (2 * 1.2 * 0.4),
    1,
  );
});

test.each([
  ['passenger', 200, 2.3 + 0.17 * 16],
  ['freight-p', 600, 2.3 + 0.17 * 36],
  ['freight-p', 1200, -0.4 + 1.6 * 12 + 0.03 * 144],
])(
  'a lambda train in %s of %i m has the default national values and its own build-up time',
  (position, lengthM, buildUpS) => {
    const row = at(
      rowsOf({ length_m: lengthM, etcs: { train_data: { brake_percent: 120, brake_position: position } } }),
      90,
    );
    expect(row.braking_m).toBeCloseTo(25 ** 2 / (2 * (0.0075 * 120 + 0.076) * 0.7 * 0.9), 1);
    expect(row.emergency_m - row.braking_m).toBeCloseTo(25 * buildUpS * 1.1, 0);
  },
);

test('a brake percentage is refused where the conversion model does not hold', () => {
  expect(() => rowsOf({ max_speed_kmh: 230, etcs: { train_data: { brake_percent: 150 } } })).toThrow(
    /only up to 200 km\/h/,
  );
});

// Damaged and senseless input must end in a refusal or a brake, never in a trap.
import { expect, test } from 'vitest';
import { Random } from '../../host/base/random.js';
import { EtcsTrainData } from '../../host/generated/etcs.js';
import { InputMessage } from '../../host/generated/frames.js';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { packMessage } from '../../host/systems/etcs/trackside/radio-messages.js';
import { VEHICLE, drive, up } from './rig.js';

const RICH = {
  track: {
    level: 2,
    mode_areas: [{ from_m: 3000, to_m: 3300, mode: 'OS' }],
    axle_load_limits: [{ from_m: 2000, to_m: 2500, from_t: 16, kmh: 80 }],
    reversing_areas: [{ from_m: 0, to_m: 2000, distance_m: 500, kmh: 30 }],
    handovers: [{ at_m: 2800 }],
  },
  line: {
    gradients: [{ from_m: 0, permille: 3 }, { from_m: 1500, permille: -20 }],
    temporary_restrictions: [{ from_m: 1200, to_m: 1400, kmh: 60 }],
    signals: [
      {
        name: 'S',
        at_m: 3500,
        aspect: 'stop',
        etcs: { section_timeout_s: 90, overlap: { length_m: 90, timeout_s: 60 } },
      },
    ],
  },
};

test.each([1, 2, 3])('authorities with random bits flipped (seed %i)', (seed) => {
  const random = new Random(seed);
  let applied = 0;
  for (let round = 0; round < 8; round++) {
    const run = drive(RICH);
    const authorities = [];
    const { onMessage } = run.run.network;
    run.run.network.onMessage = (message, rbc) => {
      onMessage(message, rbc);
      if (message.fields.NID_MESSAGE === 3) authorities.push(message);
    };
    run.toM(300).apply({ etcs: { radio: 'silent' } });
    const { fields, packets } = authorities.at(-1);
    for (let count = 1; count <= 100; count++) {
      const bytes = packMessage({ fields: { ...fields, T_TRAIN: Math.floor(run.world.timeS * 100) }, packets }, 32);
      for (let flips = 0; flips < 2; flips++)
        bytes[10 + (random.word() % (bytes.length - 10))] ^= 1 << (random.word() % 8);
      run.world.input.send(InputMessage.RbcMessage, 0, bytes);
      run.wait(0.05);
    }
    expect(run.events('fault trap')).toEqual([]);
    applied += 100 - run.events('fault rbc-message-refused').length;
  }
  expect(applied).toBeGreaterThan(200);
});

test('random messages of every ETCS type', () => {
  const random = new Random(1);
  const run = drive(RICH).toM(300).stop();
  const types = [InputMessage.EtcsRequest, InputMessage.EtcsTrainData, InputMessage.RbcMessage, InputMessage.RbcLink];
  for (let count = 0; count < 20_000; count++) {
    const length = random.pick([0, 1, 8, EtcsTrainData.BYTES, 40, 600]);
    const bytes = Uint8Array.from({ length }, (_, index) =>
      random.chance(index % 4 ? 0.7 : 0.1) ? 0 : random.word() % random.pick([4, 16, 256]),
    );
    run.world.input.send(random.pick(types), random.word() % 3, bytes);
    run.simulation.cycle();
  }
  expect(run.events('fault trap')).toEqual([]);
  expect(new Set(run.modes).size).toBeGreaterThan(3);
});

test('more restrictions than the table holds leave the train no faster', () => {
  const restrictions = (first) =>
    Array.from({ length: 20 }, (_, index) =>
      up(65, {
        NID_TSR: first + index, D_TSR: 2000 + 10 * index, L_TSR: 5, Q_FRONT: 1, V_TSR: first + index === 99 ? 6 : 20,
      }),
    );
  const balises = [0, 1, 2, 3, 4].map((index) => ({ at_m: 500 + 30 * index, packets: restrictions(20 * index) }));
  const run = drive({ track: { balises } }).toM(2813);
  expect([run.events('fault table-full').length > 0, run.permittedKmh, run.brakes]).toEqual([true, 30, []]);
});

test('files that ETCS cannot serve are refused with the cause', () => {
  expect(() => drive({ line: { gradients: [{ from_m: 0, permille: -300 }] } })).toThrow(/limit is 254/);
  expect(() => parseLine({ length_m: 900, etcs: { balises: [{ at_m: 5, packets: [up(65)] }] } })).toThrow(
    /NID_TSR.*missing/,
  );
  expect(() => parseLine({ length_m: 900, etcs: { texts: [{ at_m: 5, text: '停' }] } })).toThrow(/ISO 8859-1/);
  expect(() => parseVehicle({ ...VEHICLE, etcs: { train_data: { category: 'R', label: 'fp4' } } })).toThrow(
    /leave those out/,
  );
});

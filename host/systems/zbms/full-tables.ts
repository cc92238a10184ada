// Workloads for the search for the dearest ZBMS step: groups of long telegrams that fill every table.
import { Random } from '../../base/random.js';
import { MAX_BRAKE_STEPS } from '../../generated/configuration.js';
import type { Fields } from '../../protocol/telegram/layout.js';
import type { Packet } from '../../protocol/telegram/packet.js';
import { packBaliseTelegram } from '../../protocol/telegram/telegram.js';
import { BALISE_SPACING_M, BaliseField, type PlannedGroup } from '../../simulator/trackside/balise-field.js';
import type { FullTables, Tables } from '../shared/workloads.js';
import { PAYLOAD_TYPES, ZBMS_USER } from './model/packet44.js';

const PARTS = ['train', 'speeds', 'gradients', 'restrictions', 'airGap'] as const;
type Seeds = Record<(typeof PARTS)[number], number>;

/** Four telegrams fill the tables. Eight, the most that a group can have, bring 40 restrictions too many. */
const BALISES = { full: 4, overflowing: 8 };

/** The first lets the train gain speed. The gradients of the second are still there when it reads the third. */
const GROUPS_M = [1010, 1300, 1400] as const;
/** Every restriction and slope begins this far ahead, so that each is a target and none stops the train. */
const AHEAD_M = 2000;
const RESTRICTIONS_PER_TELEGRAM = 10;

const times = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, at) => make(at));

/** Values in a range that rise, fall, alternate or follow no order. */
function series(random: Random, count: number, low: number, high: number): number[] {
  const values = times(count, () => random.integer(low, high));
  const rising = values.toSorted((a, b) => a - b);
  const alternating = times(count, (index) => rising.at(index % 2 === 0 ? index / 2 : -(index + 1) / 2) as number);
  return random.pick([values, rising, rising.toReversed(), alternating]);
}

function scenarioOf(seeds: Seeds, tables: Tables): object {
  const lastBaliseM = GROUPS_M[2] + (BALISES[tables] - 1) * BALISE_SPACING_M;
  const [random, airGap] = [new Random(seeds.train), new Random(seeds.airGap)];
  const brake = (): object => ({
    build_up_s: 1,
    deceleration_ms2: series(random, MAX_BRAKE_STEPS, 80, 200)
      .map((value, index) => ({ from_kmh: 10 * index, ms2: value / 100 })),
  });
  const brakes = (): object => ({ emergency: brake(), service: brake() });
  return {
    name: `Every table ${tables}`,
    seed: airGap.integer(1, 1000),
    vehicle: {
      length_m: random.pick([10, 50, 200, 750]),
      max_speed_kmh: 100,
      traction: { acceleration_ms2: 1.2 },
      brake_models: [brakes()],
      rack: brakes(),
    },
    line: { length_m: lastBaliseM + 1000, speed_limits: [{ from_m: 0, kmh: 100 }] },
    start: { at_m: 1000 },
    events: [{ at_m: lastBaliseM + 2, fault: airGap.pick(['bit-errors', 'bit-slips']), bits: airGap.integer(1, 4) }],
    max_time_s: 45,
  };
}

function authority(random: Random): Fields {
  const stepM = random.integer(10, 200);
  const racks = times(4, (index) => ({ D_RACK: AHEAD_M + (3 + 4 * index) * stepM, L_RACK: stepM }));
  return {
    Q_AUTHORITY: 1, L_AUTHORITY: AHEAD_M + 20 * stepM, Q_SIGNAL: 1, L_OVERLAP: 50, V_APPROACH: 20, M_RELEASE: 0,
    D_SPEEDSBEHIND: 0,
    speeds: series(random, 14, 10, random.integer(40, 200)).map((V_SPEED) => ({ L_SPEED: stepM, V_SPEED }))
      .toSpliced(0, 0, { L_SPEED: AHEAD_M + 6 * stepM, V_SPEED: 200 })
      .map((speed) => ({ ...speed, Q_FRONT: 0, Q_CATEGORIES: 0 })),
    racks: racks.map((rack) => ({ ...rack, V_RACK1: 50, V_RACK2: 50, V_RACK3: 50 })),
    crossings: [],
  };
}

function gradients(random: Random, isLast: boolean): Fields {
  const L_GRADIENT = isLast ? random.integer(5, 150) : 3;
  const steepest = isLast ? random.integer(20, 200) : 10;
  // Equal neighbours would share a row.
  const rows = series(random, 30, -steepest, steepest)
    .map((value, index) => ({ L_GRADIENT, G_GRADIENT: 2 * value + (index % 2) }));
  rows.splice(isLast ? 0 : rows.length, 0, { L_GRADIENT: AHEAD_M, G_GRADIENT: 0 });
  return { Q_GRADIENTS: 1, D_GRADIENTSBEHIND: 0, Q_COARSE: 0, gradients: rows };
}

function restrictions(random: Random, count: number): Packet[] {
  const stepM = random.integer(1, 80);
  return series(random, count, 1, random.integer(4, 20)).map((V_TSR, NID_TSR) => ({
    NID_PACKET: 65, Q_DIR: 1, Q_SCALE: 1, NID_TSR, D_TSR: AHEAD_M + NID_TSR * stepM, L_TSR: stepM, Q_FRONT: 0, V_TSR,
  }));
}

function groupOf(seeds: Seeds, index: number, count: number): PlannedGroup {
  const [atM = 0, nextM] = GROUPS_M.slice(index);
  const basic = (fields: Fields): Packet[] => [{
    NID_PACKET: 44, Q_DIR: 1, NID_XUSER: ZBMS_USER, M_TYPE: PAYLOAD_TYPES.basic, Q_LOCACC: 1, M_ASPECT: 0, Q_ORDERS: 0,
    Q_AUTHORITY: 0, Q_GRADIENTS: 0, loops: [], Q_LINKING: 0, ...fields,
  }];
  const link = nextM === undefined ? {} : {
    Q_LINKING: 1, D_LINK: nextM - atM, Q_NEWCOUNTRY: 0, NID_BG: index + 2, Q_LINKORIENTATION: 1, Q_LINKREACTION: 0,
    Q_LINKLOCACC: 5,
  };
  const temporary = restrictions(new Random(seeds.restrictions, index), (count - 2) * RESTRICTIONS_PER_TELEGRAM);
  const telegrams = [
    basic({ ...authority(new Random(seeds.speeds, index)), ...link }),
    basic(gradients(new Random(seeds.gradients, index), nextM === undefined)),
    ...times(count - 2, () => temporary.splice(0, RESTRICTIONS_PER_TELEGRAM)),
  ].map((packets, N_PIG) => packBaliseTelegram({ NID_C: 0, NID_BG: index + 1, N_PIG, N_TOTAL: count - 1 }, packets));
  return { id: index + 1, atM, count, telegrams: () => telegrams };
}

export const zbmsFullTables: FullTables<keyof Seeds> = {
  parts: PARTS,
  scenario: scenarioOf,
  equip(usual, world, seeds, tables) {
    const balises = new BaliseField(world, GROUPS_M.map((_, index) => groupOf(seeds, index, BALISES[tables])));
    const { seat, procedures } = usual;
    return { seat, procedures, landmarks: [], transmit: () => balises.transmit() };
  },
};

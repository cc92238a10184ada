// The packets of the Amsterdam-Utrecht line, read by the firmware and compared with the values recorded at their
// origin.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { INPUT_CAPACITY_BYTES, InputFlag, InputMessage } from '../../host/generated/frames.js';
import { parseVehicle } from '../../host/input/load.js';
import { InputWriter } from '../../host/protocol/frames/input.js';
import { bitsOfHex, packBits } from '../../host/protocol/telegram/bits.js';
import { etcsConfiguration } from '../../host/systems/etcs/model/configuration.js';
import { compile } from '../../tools/firmware/compile.js';
import { readProducts } from '../../tools/firmware/products.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { VEHICLE } from './rig.js';

const COUNTRY = 426;
const FAR_MM = 2 ** 60;
const [LEVEL_0, LEVEL_2, NO_LEVEL] = [0, 3, 255];
const mmS = (code) => Math.floor((code * 5) / 0.0036 + 1e-6);

/** The recorded pairs of name and value, split into entries wherever `first` comes. */
function entries(pairs, first) {
  const starts = pairs.flatMap(([name], index) => (name === first ? [index] : []));
  return starts.map((start, index) => Object.fromEntries(pairs.slice(start, starts[index + 1])));
}

function summed(rows, name, mm) {
  let atMm = 0;
  return rows.map((row) => ({ ...row, atMm: (atMm += row[name] * mm) }));
}

/** What the unit must have stored, in the order in which the test entry lists it. */
function expectedValues(pairs) {
  const v = Object.fromEntries(pairs);
  const mm = 100 * 10 ** v.Q_SCALE;
  const far = (distance) => (distance === 32_767 ? FAR_MM : distance * mm);
  const levels = pairs.filter(([name]) => name === 'M_LEVELTR').map(([, level]) => level)
    .filter((level) => level !== 1);
  switch (v.NID_PACKET) {
    case 3:
      return [
        ...[v.V_NVSHUNT, v.V_NVSTFF, v.V_NVONSIGHT, v.V_NVUNFIT, v.V_NVREL].map(mmS),
        far(v.D_NVROLL),
        v.Q_NVSRBKTRG,
        v.Q_NVEMRRLS,
        mmS(v.V_NVALLOWOVTRP),
        mmS(v.V_NVSUPOVTRP),
        v.D_NVOVTRP * mm,
        v.T_NVOVTRP * 1000,
        v.D_NVPOTRP * mm,
        v.M_NVCONTACT,
        v.T_NVCONTACT * 1000,
        v.M_NVDERUN,
        far(v.D_NVSTFF),
      ];
    case 5:
      return summed(entries(pairs, 'D_LINK'), 'D_LINK', mm).flatMap((link) => [
        link.atMm,
        ((link.NID_C ?? COUNTRY) << 14) | link.NID_BG,
        link.Q_LINKORIENTATION,
        link.Q_LINKREACTION,
        link.Q_LOCACC * 1000,
      ]);
    case 15: return [v.L_ENDSECTION * mm, mmS(v.V_EMA), v.D_DP * mm, mmS(v.V_RELEASEDP === 127 ? 8 : v.V_RELEASEDP)];
    case 21: return summed(entries(pairs, 'D_GRADIENT'), 'D_GRADIENT', mm)
      .map(({ atMm, Q_GDIR, G_A }) => [atMm, G_A === 255 ? 0 : (Q_GDIR ? G_A : -G_A) * 1000 + 0])
      .filter(([atMm], index, all) => all[index + 1]?.[0] !== atMm)
      .filter(([, ppm], index, all) => ppm !== (all[index - 1]?.[1] ?? 0)).flat();
    case 27: return summed(entries(pairs, 'D_STATIC'), 'D_STATIC', mm).flatMap((row, index, all) =>
      (row.V_STATIC === 127 ? [] : [row.atMm, all[index + 1]?.atMm ?? FAR_MM, mmS(row.V_STATIC), 1 - row.Q_FRONT, 0]));
    case 41:
      return levels.length === 0
        ? [LEVEL_0, v.D_LEVELTR === 32_767 || v.D_LEVELTR === 0 ? NO_LEVEL : 1]
        : v.D_LEVELTR === 32_767 || v.D_LEVELTR === 0
          ? [levels[0], NO_LEVEL]
          : [LEVEL_0, levels[0] === LEVEL_0 ? NO_LEVEL : levels[0]];
    case 42: return v.Q_RBC === 1 ? [(v.NID_C << 14) | v.NID_RBC, 0, v.NID_RADIO] : [0, 0, 0];
    case 45: return [v.NID_MN];
    case 46: return [levels.includes(LEVEL_0) ? LEVEL_0 : (levels[0] ?? LEVEL_0)];
    case 57: return [v.T_MAR * 1000, v.T_CYCRQST * 1000];
    case 58: return [v.T_CYCLOC * 1000, far(v.D_CYCLOC), Number(v.M_LOC === 1)];
    case 65: return [v.D_TSR * mm, (v.D_TSR + v.L_TSR) * mm, mmS(v.V_TSR), 1 - v.Q_FRONT, v.NID_TSR];
    case 137: return [1 - v.Q_SRSTOP];
    default: throw new Error(`no expectation for packet ${v.NID_PACKET}`);
  }
}

describe.skipIf(lacksShared('the Amsterdam-Utrecht packets'))('Amsterdam-Utrecht', () => {
  let module, recorded;
  beforeAll(async () => {
    module = new WebAssembly.Module(
      (await compile({ ...readProducts().etcs, entry: 'tests/firmware/etcs-entry.ts' })).release,
    );
    recorded = JSON.parse(readFileSync(sharedPath('data/eurobalise/telegrams.json'), 'utf8'))
      .filter(({ source }) => source.startsWith('openETCS/srcAndBinary'));
  });

  function take(bits, call) {
    const firmware = new WebAssembly.Instance(module).exports;
    const input = new InputWriter(new Uint8Array(firmware.memory.buffer, firmware.inputFrame(), INPUT_CAPACITY_BYTES));
    input.frame.flags = InputFlag.PowerOn;
    input.send(InputMessage.Configuration, 0, etcsConfiguration(parseVehicle(VEHICLE)));
    input.finish();
    firmware.step();
    input.bytes.set(packBits(bits));
    const count = call(firmware);
    return count < 0 ? 'refused' : [...new BigInt64Array(firmware.memory.buffer, firmware.values(), count)].map(Number);
  }

  test('every packet is stored with its recorded values', () => {
    const packets = recorded.filter(({ kind }) => kind === 'packet');
    expect(packets.length).toBe(76);
    for (const { hex, bits, expected: { packets: [pairs] }, source } of packets) {
      const level = [41, 46].includes(pairs[0][1]) ? LEVEL_0 : LEVEL_2;
      expect(
        take(bitsOfHex(hex, bits), (firmware) => firmware.takePacket(level, COUNTRY)),
        source,
      ).toEqual(expectedValues(pairs));
    }
  });

  test('every balise header is read with its recorded values', () => {
    const headers = recorded.filter(({ kind }) => kind === 'header');
    expect(headers.length).toBe(194);
    for (const { hex, bits, expected: { header }, source } of headers) {
      const wanted = header.filter(([name]) => name !== 'Q_UPDOWN' && name !== 'Q_MEDIA').map(([, value]) => value);
      expect(take(bitsOfHex(hex, bits).padEnd(210, '1'), (firmware) => firmware.takeHeader()), source).toEqual(wanted);
    }
  });

  test('a packet that is one bit longer than its layout is refused', () => {
    const { hex, bits } = recorded.find(({ packet_ids: [id] }) => id === 15);
    const good = bitsOfHex(hex, bits);
    const longer = `${good.slice(0, 10)}${(bits + 1).toString(2).padStart(13, '0')}${good.slice(23)}0`;
    expect(take(longer, (firmware) => firmware.takePacket(LEVEL_2, COUNTRY))).toBe('refused');
  });
});

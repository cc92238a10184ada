import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { unshape } from '../../host/jobs/telegram/receiver.js';
import { noise } from '../../host/protocol/telegram/air-gap.js';
import { bitsOf, bitsOfHex, inverted } from '../../host/protocol/telegram/bits.js';
import { FieldReader } from '../../host/protocol/telegram/decode-fields.js';
import { encodeFields } from '../../host/protocol/telegram/encode-fields.js';
import { computed, layout, payload, repeat, when } from '../../host/protocol/telegram/layout.js';
import { decodePacket, encodePacket } from '../../host/protocol/telegram/packet.js';
import {
  BALISE_ROOM_BITS, packBaliseTelegram, packLoopTelegram, packTelegram, packetBits, unpackTelegram,
} from '../../host/protocol/telegram/telegram.js';
import { TRACK_TO_TRAIN } from '../../host/protocol/telegram/track-packets.js';
import { lacksShared, sharedPath } from '../support/needs.js';

/** Names and values in the order of the bits, as the recorded data has them. */
const flat = (fields) => Object.entries(fields).flatMap(([key, value]) => {
  if (Array.isArray(value)) return value.flatMap(flat);
  if (key === 'DATA') return [];
  return [[key.replace(/_\d$/, ''), typeof value === 'string' ? Number(`0x${value}`) : value]];
});

describe.skipIf(lacksShared('the recorded ETCS packets'))('recorded headers and packets', () => {
  const recorded = (kind: string) => JSON.parse(readFileSync(sharedPath('data/eurobalise/telegrams.json'), 'utf8'))
    .filter((entry) => entry.kind === kind).map((entry) => ({ ...entry, user: bitsOfHex(entry.hex, entry.bits) }));

  it('give the values of their source: headers', () => {
    expect(recorded('header')).toHaveLength(194);
    for (const { user, expected } of recorded('header')) {
      expect(flat(unpackTelegram({ format: 'short', user: user.padEnd(210, '1') }).header)).toEqual(expected.header);
    }
  });

  it('give the values of their source and the same bits again: packets', () => {
    expect(recorded('packet')).toHaveLength(110);
    for (const { user, expected, system_version, source } of recorded('packet')) {
      const { packet, bitCount, notes } = decodePacket(TRACK_TO_TRAIN, user, system_version * 16);
      expect({ bitCount, notes }, source).toEqual({ bitCount: user.length, notes: [] });
      if (expected) expect([flat(packet)], source).toEqual(expected.packets);
      expect(encodePacket(TRACK_TO_TRAIN, packet, system_version * 16)).toBe(user);
    }
  });

  it('give the values of their source: whole telegrams', () => {
    expect(recorded('telegram')).toHaveLength(6);
    for (const { user, shaped_hex, expected, packet_ids } of recorded('telegram')) {
      const [format, length] = user.length === 830 ? ['long', 1023] : ['short', 341];
      expect(unshape({ format, shaped: bitsOfHex(shaped_hex, length) }).user).toBe(user);
      const telegram = unpackTelegram({ format, user });
      expect(packTelegram(telegram).user).toBe(user);
      if (packet_ids.length > 0) expect(telegram.packets.map((packet) => packet.NID_PACKET)).toEqual(packet_ids);
      if (expected) expect(flat(telegram.header)).toEqual(expected.header);
      if (expected?.packets) expect(telegram.packets.slice(0, -1).map(flat)).toEqual(expected.packets);
    }
  });

  it('have the widths, conditions and repetitions of the reference tables', () => {
    const page = readFileSync(sharedPath('reference/etcs-layouts.md'), 'utf8');
    const table = page.slice(page.indexOf('## Track-to-train'), page.indexOf('## Train-to-track'));
    const rows = [...table.matchAll(/^\| (\d+) \| ([\d, ]+) \|[^|]+\| `(.+?)`/gm)];
    const spell = (items) => items.flatMap((item) => {
      if (item.kind === 'variable') return `${item.name}:${item.width}`;
      if (item.kind === 'repeat') return [...spell([item.counter]), '{', ...spell(item.body), '}'];
      if (item.kind === 'payload') return 'REST';
      const values = [...Array(128).keys()].filter(item.holds);
      return [`[if ${item.name}${values.length === 127 ? '!=0' : `=${values}`}:`, ...spell(item.body), ']'];
    });
    const ours = TRACK_TO_TRAIN.types.flatMap(({ id, major, body, isBare }) => (major ? [major] : [1, 2]).map((each) =>
      [id, each, 'NID_PACKET:8', ...(isBare ? [] : ['Q_DIR:2 L_PACKET:13']), ...spell(body)].join(' ')));
    const theirs = rows.flatMap(([, id, majors, fields]) =>
      majors.split(', ').map((each) => `${id} ${each} ${fields}`));
    expect(ours.toSorted()).toEqual(theirs.toSorted());
  });
});

describe('a telegram', () => {
  const HEADER = { NID_C: 1, NID_BG: 2 };
  const filler = (bits: number) => ({ NID_PACKET: 99, Q_DIR: 2, DATA: '0'.repeat(bits - 23) });

  it('is its header, packets with their lengths, packet 255 and ones', () => {
    const { format, user } = packBaliseTelegram(HEADER, [{ NID_PACKET: 66, Q_DIR: 1, NID_TSR: 5 }]);
    const header = '1 0100000 0 000 000 00 11111111 0000000001 00000000000010 1';
    expect(format).toBe('short');
    expect(user).toBe(`${header} 01000010 01 0000000011111 00000101`.replaceAll(' ', '').padEnd(210, '1'));
    expect(packetBits({ NID_PACKET: 66, Q_DIR: 1, NID_TSR: 5 })).toBe(31);
  });

  it('is short while that fits, and refused when too long', () => {
    expect(packBaliseTelegram(HEADER, [filler(152)]).format).toBe('short');
    expect(packBaliseTelegram(HEADER, [filler(153)]).format).toBe('long');
    expect(packBaliseTelegram(HEADER, [], 'long').user).toHaveLength(830);
    expect(packBaliseTelegram(HEADER, [filler(BALISE_ROOM_BITS)]).user).toHaveLength(830);
    expect(() => packBaliseTelegram(HEADER, [filler(BALISE_ROOM_BITS + 1)])).toThrow(/need 831 bits.*has 830/);
  });

  it('of a loop has the 33-bit header', () => {
    const userBits = packLoopTelegram({ NID_C: 1, NID_LOOP: 2 }, []);
    expect(userBits.user).toBe('1 0100000 1 0000000001 00000000000010'.replaceAll(' ', '').padEnd(210, '1'));
    expect(unpackTelegram(userBits).header.NID_LOOP).toBe(2);
  });

  it('keeps every bit through its fields, whatever the bits', () => {
    const random = new Random(1);
    let parsedCount = 0;
    for (let round = 0; round < 3000; round++) {
      const version = random.pick([16, 32]);
      const { id } = random.pick(TRACK_TO_TRAIN.types);
      // Few ones keep the counts low enough for the packet to fit.
      const body = Array.from({ length: 700 }, () => (random.chance(0.15) ? '1' : '0')).join('');
      const reader = new FieldReader(body);
      try {
        reader.read(TRACK_TO_TRAIN.types.find((type) => type.id === id && type.major !== 3 - version / 16)?.body ?? []);
      } catch {
        // The packet is then kept as bits.
      }
      const head = bitsOf(id, 8) + noise(random, 2) + bitsOf(23 + reader.position, 13);
      const packet = head + body.slice(0, reader.position);
      const built = `1${bitsOf(version, 7)}0${noise(random, 41)}${packet}`.padEnd(830, '1');
      for (const user of [built, noise(random, 830)]) {
        const telegram = unpackTelegram({ format: 'long', user });
        if (telegram.notes.length === 0) parsedCount++;
        expect(packTelegram(JSON.parse(JSON.stringify(telegram))).user).toBe(user);
      }
    }
    expect(parsedCount).toBeGreaterThan(2000);
  });

  it.each([
    [{ NID_PACKET: 66, Q_DIR: 1 }, 'packets[0].NID_TSR is missing'],
    [{ NID_PACKET: 66, Q_DIR: 1, NID_TSR: 256 }, 'NID_TSR must be a whole number from 0 to 255, not 256'],
    [{ NID_PACKET: 66, Q_DIR: 1, NID_TSR: 1, L_PACKET: 30 }, 'L_PACKET must be 31'],
    [{ NID_PACKET: 49, Q_DIR: 1, group: [] }, 'group does not belong here; did you mean groups?'],
    [{ NID_PACKET: 49, Q_DIR: 1, groups: [{ Q_NEWCOUNTRY: 0, NID_C: 1, NID_BG: 1 }] }, 'groups[0].NID_C does not'],
    [{ NID_PACKET: 49, Q_DIR: 1, groups: Array(32).fill({}) }, 'at most 31 entries'],
    [{ NID_PACKET: 99, Q_DIR: 1, DATA: 101 }, 'DATA must be a quoted string of 0 and 1'],
  ])('names what is wrong with %j', (packet, message) => {
    expect(() => packBaliseTelegram(HEADER, [packet])).toThrow(message);
  });
});

describe('a payload', () => {
  const ones = (bits: string) => bits.replaceAll('0', '').length % 16;
  const CARRIER = layout('USER/2', payload('USER', {
    3: layout(computed('TAG/4', () => 9), 'KIND/1', when('KIND', 1, repeat('steps', 'G/s4')), computed('SUM/4', ones)),
  }));
  const BITS = '11 1001 1 00010 1000 0111 1000'.replaceAll(' ', '');

  it('gets its tag and check, and has signed fields', () => {
    const fields = { USER: 3, KIND: 1, steps: [{ G: -8 }, { G: 7 }] };
    expect(encodeFields(CARRIER, fields)).toBe(BITS);
    expect(new FieldReader(BITS).readAll(CARRIER)).toEqual({ ...fields, TAG: 9, N_ITER: 2, SUM: 8 });
  });

  it('that fails its check stays bits', () => {
    const damaged = BITS.slice(0, -1) + inverted(BITS.slice(-1));
    const reader = new FieldReader(damaged);
    const fields = reader.readAll(CARRIER);
    expect(fields).toEqual({ USER: 3, DATA: damaged.slice(2) });
    expect(reader.notes).toEqual(['the payload is foreign or damaged: SUM is not 8']);
    expect(encodeFields(CARRIER, fields)).toBe(damaged);
  });
});

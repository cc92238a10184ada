// Nothing that the track sends is passed over in silence: the list of packets and messages, and the unit against it.
import { describe, expect, test } from 'vitest';
import { TRACK_TO_TRAIN } from '../../host/protocol/telegram/track-packets.js';
import { InputMessage } from '../../host/generated/frames.js';
import { FromTrain, ToTrain, packMessage } from '../../host/systems/etcs/trackside/radio-messages.js';
import { readCatalogue } from '../../tools/etcs-catalogue.js';
import { drive, pastGroup, up } from './rig.js';

const catalogue = readCatalogue();
const numbers = (rows, major, handling?) => rows
  .filter((row) => row[1].includes(major) && (!handling || row[3] === handling)).map(([number]) => number);
const sorted = (list) => [...new Set(list)].sort((a, b) => a - b);

describe.each([1, 2])('the list for version %i', (major) => {
  test('has every packet that the codec has', () => {
    const known = TRACK_TO_TRAIN.types.filter((type) => (type.major ?? major) === major).map(({ id }) => id);
    // 6.6.3.2 names packet 76 for version 1 only to reject it.
    expect(numbers(catalogue.packets, major)).toEqual(sorted([...known, 76]));
  });

  test('has every message of 8.5.2 and 8.5.3, and every packet of 7.4.3', () => {
    expect(numbers(catalogue.messages, major))
      .toEqual([2, 3, 6, 8, 9, 15, 16, 18, 24, 27, 28, 32, 33, 34, 37, 38, 39, 40, 41, 43, 45]);
    expect(numbers(catalogue.train_messages, major)).toEqual([
      129, 130, 132, 136, 137, 138, 146, 147, 149, 150, 153, 154, 155, 156, 157, ...(major === 2 ? [158] : []), 159,
    ]);
    expect(numbers(catalogue.train_packets, major))
      .toEqual(major === 2 ? [0, 1, 2, 3, 4, 5, 9, 11, 44] : [0, 1, 3, 4, 9, 11, 44]);
    expect(numbers(catalogue.train_messages, major, 'sent')).toEqual(sorted(Object.values(FromTrain)));
  });

  /** A train at rest in level 2, and what it records for a message. */
  function standing() {
    const run = drive({ track: { level: 2, system_version: major } }).toMode('FS').stop();
    const rbc = run.run.network.sessions[0];
    return {
      run,
      reasonsFor(id, packets = []) {
        const before = run.world.events.length;
        rbc.send(id, {}, packets);
        // Longer than the unit needs to allow a further record of one reason.
        return run.wait(11).world.events.slice(before).map(({ reason }) => reason);
      },
    };
  }

  test('is what the unit goes by: a packet is passed over only if it is harmless', () => {
    const { run } = standing();
    const harmless = numbers(catalogue.packets, major, 'harmless').filter((id) => id !== 45);
    const rbc = run.run.network.sessions[0];
    const isRefused = (NID_PACKET) => {
      const reports = () => run.sent(FromTrain.PositionReport).filter((report) => report[4]?.M_ERROR === 3).length;
      const before = reports();
      // One bit is no packet's layout, so only a packet that the unit does not read gets through.
      rbc.send(ToTrain.General, {}, [{ NID_PACKET, Q_DIR: 2, DATA: '0' }]);
      run.wait(0.4);
      return reports() > before;
    };
    // Packets 0 and 255 have no length, and 132 and 137 do have one bit.
    const all = Array.from({ length: 254 }, (_, index) => index + 1).filter((id) => id !== 132 && id !== 137);
    expect(all.filter((id) => !isRefused(id))).toEqual(harmless);
  });

  test('is what the unit goes by for messages', () => {
    const { reasonsFor } = standing();
    expect(reasonsFor(43)).toEqual([]);
    for (const id of [7, 127]) expect(reasonsFor(id)).toEqual(['rbc-message-refused']);
    expect(reasonsFor(38)).toContain('unsupported');
  });
});

test('an unsupported message stops the train, and ends its authority there', () => {
  const run = drive({ track: { level: 2 } }).toM(600);
  const fields = { NID_MESSAGE: 9, T_TRAIN: ++run.run.network.sessions[0].stamp, M_ACK: 0, NID_LRBG: 0 };
  run.world.input.send(InputMessage.RbcMessage, 0, packMessage({ fields, packets: [] }, 32));
  run.apply({ etcs: { radio: 'silent' } }).toRest();
  expect([run.brakes, run.events('fault unsupported')[0].detail, run.display.authorityMm])
    .toEqual([['service-brake unsupported'], 9, 0]);
});

describe('a spare number or value in a balise group', () => {
  const spare = { NID_PACKET: 99, Q_DIR: 1, DATA: '0101' };

  test.each([
    ['packet 99', 2, spare],
    ['packet 88 in version 1', 1, { ...spare, NID_PACKET: 88 }],
    ['axle load category 13', 2, up(70, { Q_TRACKINIT: 0, D_SUITABILITY: 900, Q_SUITABILITY: 1, M_AXLELOADCAT: 13 })],
    ['track condition 11', 2, up(68, { Q_TRACKINIT: 0, D_TRACKCOND: 9, L_TRACKCOND: 9, M_TRACKCOND: 11 })],
  ])('%s is a consistency error', (_, system_version, packet) => {
    expect(pastGroup([packet], { track: { system_version } }).brakes).toEqual(['emergency-brake telegram-malformed']);
  });

  test.each([['3.4.0', 'newer-data'], ['3.6.0', 'telegram-malformed']])(
    'of version 2.1, to a unit of %s, is %s', (baseline, reason) => {
      const run = drive({ unit: { baseline }, track: { balises: [{ at_m: 300, packets: [spare] }] } });
      run.run.plan.version = 33;
      expect(run.toM(330).events('fault', 'track newer-data').map((event) => event.reason)).toEqual([reason]);
    });
});

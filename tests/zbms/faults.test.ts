import { describe, expect, it } from 'vitest';
import { ConfigurationHeader, Section, VehicleSettings } from '../../host/generated/configuration.js';
import { Cab, Contact, InputFlag, Key, System } from '../../host/generated/frames.js';
import { ZbmsSettings } from '../../host/generated/zbms.js';
import { packConfiguration } from '../../host/protocol/frames/configuration.js';
import { readMessages } from '../../host/protocol/frames/messages.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { NodeTarget } from '../../host/targets/node.js';
import { DEFAULT_TELEGRAM, FOREIGN, LOOP_AT_STOP, OPEN_LINE, basic, restriction } from '../support/zbms-packets.js';
import { Rig, inFS, inSR, inUN } from '../support/zbms-rig.js';

describe('[ZBMS-18.16.2.1] [ZBMS-17.3.3] [ZBMS-17.10.1.2] an operating error', () => {
  it.each([
    [Key.Enter, 'E13 ', 'nothing-to-confirm'], [Key.Reset, 'E13 ', 'nothing-to-confirm'],
    [Key.Acknowledge, 'E13 ', 'nothing-to-confirm'],
    [Key.Release, 'E12 ', 'outside-release-zone'], [Key.Test | Key.Shunting, 'E15 ', 'several-keys'],
  ])('[ZBMS-annex-17] [ZBMS-18.16.1] [ZBMS-18.16.1.1] [ZBMS-17.3.3.2] ' +
    'by keys %i shows %s for 3 s, and changes nothing', (keys, text, reason) => {
    const rig = inSR().press(keys).step();
    expect(rig.panel).toEqual({ mode: 'SR', text, lamps: ['fault'], sounds: [], juridical: [] });
    expect([rig.msUntil(() => rig.text === 'r 20'), rig.lamps, rig.news()])
      .toEqual([2980, [], [`operating-error ${reason}`]]);
  });

  it('[ZBMS-annex-enter-lamp] a key that is held counts once, and Enter lights its lamp meanwhile', () => {
    const rig = inSR();
    rig.keys[0] = Key.Enter;
    expect([rig.wait(5).lamps, rig.news()]).toEqual([['enter'], ['operating-error nothing-to-confirm']]);
  });
});

describe('[ZBMS-18.16.3.1] [ZBMS-18.16.3.2] a fault to acknowledge', () => {
  /** While a group is announced, a faulty one that was not does not brake. */
  const linked = () => inFS(basic({ endM: 5000, link: { id: 99, atM: 2000 } }));

  it('[ZBMS-annex-17] [ZBMS-annex-fault-lamp] [ZBMS-18.16.1] [ZBMS-17.7.2] [ZBMS-17.3.4.1] [ZBMS-17.3.2.2] ' +
    'stays steady until Enter', () => {
    const rig = linked().pass(50, FOREIGN);
    const shown = {
      mode: 'FS',
      text: 'E120',
      lamps: ['fault', 'enter'],
      sounds: ['buzzer'],
      juridical: ['trackside-fault'],
    };
    for (const seconds of [0, 0.5, 60]) expect(rig.wait(seconds).panel).toEqual(shown);
    expect(rig.press(Key.Enter).step().panel)
      .toEqual({ mode: 'FS', text: '----', lamps: [], sounds: [], juridical: [] });
  });

  it('waits its turn, once for each code, and comes back after an operating error', () => {
    const rig = linked()
      .pass(50, FOREIGN)
      .pass(70, DEFAULT_TELEGRAM)
      .pass(90, FOREIGN)
      .passGroup(110, [[], null])
      .run(15);
    expect([rig.press(Key.Release).text, rig.wait(3).text]).toEqual(['E12 ', 'E120']);
    expect([1, 2, 3].map(() => rig.press(Key.Enter).text)).toEqual(['E134', 'E132', '----']);
  });

  it('is only recorded when eight others are waiting', () => {
    const rig = inFS(basic({ endM: 5000, crossings: [[900, 9, 10]], link: { id: 99, atM: 150, brakes: false } }));
    rig.pass(50, FOREIGN).pass(70, DEFAULT_TELEGRAM).pass(90, restriction(1, 0, 0, 605));
    rig.passGroup(110, [[], null]).passGroup(130, ['noise']).run(30).wheels.kill(0);
    rig.wait(5).flags = InputFlag.LogFull;
    const codes = [rig.step().text, ...Array.from({ length: 8 }, () => rig.press(Key.Enter).text)];
    expect(codes).toEqual(['E121', 'E120', 'E134', 'E135', 'E132', 'E136', 'E130', 'E142', '----']);
  });

  it('comes after a pending warning, which Enter acknowledges first', () => {
    const rig = linked().pass(50, FOREIGN).pass(70, basic({ warns: true }), { Q_LINK: 0 }).press(Key.Enter).wait(10);
    expect([rig.text, rig.isBraking]).toEqual(['E120', false]);
  });

  it('a dead sensor is one, once, and is no fault of the trackside', () => {
    const rig = inFS(OPEN_LINE);
    rig.wheels.kill(1);
    expect([rig.wait(5).text, rig.juridical, rig.press(Key.Enter).wait(5).text, rig.isBraking])
      .toEqual(['E142', [], '----', false]);
  });

  it('and so is a full diagnostic memory', () => {
    const rig = inSR();
    rig.flags = InputFlag.LogFull;
    expect([rig.step().text, rig.press(Key.Enter).wait(1).text]).toEqual(['E156', 'r 20']);
  });
});

const resealed = (change) => (frame) => {
  change(frame);
  seal(frame.view, frame.lengthBytes);
};
const once = (tamper) => (rig) => {
  rig.tamper = tamper;
  rig.step().tamper = undefined;
};

describe('[ZBMS-18.16.4.1] [ZBMS-17.1.2] a system fault', () => {
  it.each([
    ['a flipped bit', 'frame-corrupt', 'E450', once((frame) => (frame.contacts ^= Contact.RackRegime))],
    ['another frame version', 'frame-corrupt', 'E450', once(resealed((frame) => (frame.version = 2)))],
    ['a length beyond the buffer', 'frame-corrupt', 'E450', once((frame) => (frame.lengthBytes = 65_532))],
    ['a repeated frame', 'frame-stale', 'E451', once(resealed((frame) => frame.sequence--))],
    ['a lost frame', 'frame-stale', 'E451', once(resealed((frame) => frame.sequence++))],
    ['a clock that stands', 'frame-stale', 'E451', once(resealed((frame) => (frame.timeUs -= 20_000)))],
    ['a clock that runs back', 'cycle-late', 'E452', once(resealed((frame) => (frame.timeUs -= 20_001)))],
    ['a cycle 1 µs too late', 'cycle-late', 'E452', (rig) => rig.step(30_001)],
    ['two silent sensors', 'odometry-lost', 'E443', (rig) => {
      rig.drive(55).wheels.setSlip(-100);
      rig.msUntil(() => rig.mode === 'SF');
    }],
  ])('from %s brakes until the next power-on', (_, reason, text, inject) => {
    const rig = inFS(OPEN_LINE).step(30_000);
    expect(rig.mode).toBe('FS');
    inject(rig);
    expect([rig.outputs, rig.text]).toEqual([[], text]);
    expect(rig.reset().news().filter((event) => event.endsWith(reason)))
      .toEqual(['fault', 'mode', 'emergency-brake'].map((kind) => `${kind} ${reason}`));
    expect([rig.mode, rig.outputs, rig.powerOn().wait(1).mode]).toEqual(['SF', [], 'SB']);
  });

  it('[ZBMS-18.16.4.2] [ZBMS-annex-fault-lamp] [ZBMS-annex-17] [ZBMS-18.16.1] ' +
    'sounds and flashes at 1 Hz, even with no cab occupied', () => {
    const rig = new Rig().step(40_000);
    expect(rig.panel).toEqual({
      mode: 'SF',
      text: 'E452',
      lamps: ['emergency-brake', 'fault'],
      sounds: ['buzzer'],
      juridical: ['emergency-brake'],
    });
    const untilLamps = (count) => rig.msUntil(() => rig.lamps.length === count);
    expect([1, 2, 1, 2].map(untilLamps).slice(1)).toEqual([500, 500, 500]);
  });

  it('keeps its first cause', () => {
    const rig = new Rig().step(40_000);
    rig.sequence++;
    expect(rig.step().text).toBe('E452');
  });

  it('a unit that never had a power-on frame is in one', () => {
    expect(new Rig({ isOff: true }).step().panel).toMatchObject({ mode: 'SF', text: 'E453' });
  });
});

describe('[ZBMS-17.1.2] the configuration', () => {
  function modeWith(change) {
    const rig = new Rig({ isOff: true });
    const sections = readMessages(rig.configuration, ConfigurationHeader.BYTES, rig.configuration.length);
    const payload = (type) => sections.find((section) => section.type === type).payload;
    const parts = {
      sections,
      system: System.Zbms,
      vehicle: VehicleSettings.over(payload(Section.Vehicle)),
      zbms: ZbmsSettings.over(payload(Section.Zbms)),
    };
    change(parts);
    rig.configuration = packConfiguration(parts.system, parts.sections);
    if (parts.damage) rig.configuration = parts.damage(rig.configuration);
    return rig.powerOn().mode;
  }

  it.each([
    ['is missing', (parts) => (parts.damage = () => undefined)],
    ['is cut short', (parts) => (parts.damage = (bytes) => bytes.slice(0, -4))],
    ['has a flipped bit', (parts) => (parts.damage = (bytes) => bytes.with(20, bytes[20] ^ 1))],
    ['is for another system', (parts) => (parts.system = System.Etcs)],
    ['lacks the vehicle', ({ sections }) => sections.splice(0, 1)],
    ['lacks the ZBMS settings', ({ sections }) => sections.splice(1, 1)],
    ['has a cycle of 9 ms', ({ vehicle }) => (vehicle.cycleUs = 9000)],
    ['has a brake without steps', ({ vehicle }) => (vehicle.brakeModels(1).service.stepCount = 0)],
    ['[ZBMS-7.7.4] allows 11 km/h without a loop', ({ zbms }) => (zbms.noLoopMmS = 3055)],
    ['[ZBMS-17.8.4] has a pulse of 399 ms', ({ zbms }) => (zbms.output1PulseMs = 399)],
    ['[ZBMS-18.14.2] has a rack tolerance of 7 per cent', ({ zbms }) => (zbms.rackEmergencyPermille = 70)],
  ])('that %s is a system fault', (_, change) => {
    expect(modeWith(change)).toBe('SF');
  });

  it.each([
    ['warningToleranceMmS', 'serviceToleranceMmS'], ['serviceToleranceMmS', 'emergencyToleranceMmS'],
    ['rackWarningPermille', 'rackServicePermille'], ['rackServicePermille', 'rackEmergencyPermille'],
    ['approachWarningMmS', 'approachEmergencyMmS'], ['warningLeadMs', 'permittedLeadMs'],
  ])('may have %s up to %s, and no higher', (lower, higher) => {
    expect([0, 1].map((over) => modeWith(({ zbms }) => (zbms[lower] = zbms[higher] + over)))).toEqual(['SL', 'SF']);
  });
});

describe('power-on', () => {
  it('[ZBMS-17.1.2] in motion keeps the brakes on until the vehicle stands, and tells the recorder', () => {
    const rig = inFS(OPEN_LINE).drive(50).set(Contact.CabA, false).powerOn();
    const outputs = new Set();
    for (let cycle = 0; cycle < 100; cycle++, rig.step()) outputs.add(`${rig.outputs} ${rig.juridical}`);
    expect([outputs, rig.stop().outputs.length, rig.juridical]).toEqual([new Set([' emergency-brake']), 3, []]);
  });

  it('at rest releases them within a second', () => {
    const rig = new Rig();
    expect(rig.msUntil(() => !rig.isBraking)).toBeLessThan(1000);
  });

  /** All output frames of a journey through every mode. */
  function journey(target) {
    const rig = new Rig({ target, isOff: true });
    const checks = [];
    rig.tamper = () => checks.push(rig.output.check);
    rig
      .powerOn()
      .occupy()
      .confirm()
      .drive(18)
      .pass(0, basic({ endM: 500, signal: { release: 'at-once' }, loops: [{ signalM: 500 }] }));
    rig
      .runTo(400)
      .stop()
      .press(Key.Shunting)
      .drive(9)
      .run(5)
      .press(Key.Shunting)
      .pass(450, basic({ area: 'point' }))
      .run(300);
    return checks.slice(1);
  }

  const busy = { zbms: { recorder_group_pulse: true }, length_m: 300, cycle_ms: 50 };
  it.each([
    ['FS', (target) => inFS([basic({
      endM: 300, kmh: 10, signal: { release: 'manual', zoneM: 400 }, link: { id: 9, atM: 100 },
      loops: [{ signalM: 300 }], regime: 'uphill',
      racks: [[0, 99, 9]], crossings: [[50, 5, 5]], switches: [[0, 'on-2'], [0, 'pulse-1'], [99, 'on-2']], warns: true,
    }), restriction(1, 0, 900, 5)], { target, ...busy }).hear(LOOP_AT_STOP).press(Key.Release, Key.Test)
      .passGroup(9, [[OPEN_LINE], null])],
    ['UN', (target) => inUN({ target }).drive(9).passMagnets('S', 'S').sendMagnets('N').step()],
    ['SH', (target) => new Rig({ target }).occupy(Cab.B).press(Key.Shunting, Key.Up, Key.Test, Key.Reset)],
    ['SF', (target) => inSR({ target }).set(Contact.Isolation).set(Contact.Isolation, false)],
  ])('leaves no trace of an earlier life in %s', (_, live) => {
    const used = new NodeTarget('zbms');
    live(used);
    expect(journey(used)).toEqual(journey(new NodeTarget('zbms')));
  });
});

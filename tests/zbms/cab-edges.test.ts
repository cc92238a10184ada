// Modes, keys, faults and magnets in the rarer circumstances.
import { describe, expect, it } from 'vitest';
import { Contact, InputMessage, Key, OutputMessage } from '../../host/generated/frames.js';
import { DEFAULT_TELEGRAM, FOREIGN, OPEN_LINE, basic } from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

describe('the keys', () => {
  it('a reset lapses when the train moves before Enter', () => {
    expect(inSR().press(Key.Test, Key.Reset).drive(3).stop().press(Key.Enter).isBraking).toBe(true);
  });

  it('Enter lights its lamp while it is held', () => {
    const rig = inUN().drive(18).passMagnets('N', 'S');
    expect([rig.lamps.includes('enter'), rig.press(Key.Enter).lamps.includes('enter')]).toEqual([false, true]);
  });
});

describe('the modes', () => {
  it('power-on records only itself, and sets no juridical pulse', () => {
    const rig = new Rig({ zbms: { recorder_group_pulse: true } });
    expect([rig.news(), rig.juridical]).toEqual([['mode power-on'], ['emergency-brake']]);
  });

  it('the non-leading contact leaves an empty cab in SL, and an occupied one goes straight to NL', () => {
    const rig = new Rig({ contacts: Contact.NonLeading }).wait(1).forgetNews();
    expect(rig.mode).toBe('SL');
    expect([rig.set(Contact.CabA).mode, rig.wait(1).news()]).toEqual(['NL', ['mode cab-opened']]);
  });

  it('NL supervises neither speed nor movement', () => {
    const rig = new Rig({ contacts: Contact.NonLeading }).occupy().forgetNews().drive(120);
    expect([rig.news(), rig.isBraking]).toEqual([[], false]);
  });

  it('stand-by shows Sb while the vehicle moves', () => {
    expect(new Rig().occupy().drive(2).text).toBe('Sb  ');
  });

  it('a service brake of SH does not stay on in stand-by', () => {
    const rig = new Rig().occupy().press(Key.Shunting).drive(37);
    expect([rig.isServiceBraking, rig.press(Key.Shunting).mode, rig.isServiceBraking]).toEqual([true, 'SB', false]);
  });

  it('shunting backwards does not count as rolling back once it has ended', () => {
    expect(inSH().drive(-15).stop().press(Key.Shunting).wait(1).news()).toEqual(['mode shunting']);
  });

  it('SR has one limit after the train data and another after shunting', () => {
    const rig = inSR({ zbms: { reduced_kmh: 25, after_shunting_kmh: 15 } });
    expect([rig.limit, rig.press(Key.Shunting, Key.Shunting).limit]).toEqual([25, 15]);
  });
});

describe('faults of the trackside', () => {
  it('keep lamps, buzzer and juridical signal until they are acknowledged', () => {
    const rig = inFS(OPEN_LINE).pass(30, DEFAULT_TELEGRAM).wait(2);
    expect(rig.panel).toMatchObject({ lamps: ['fault', 'enter'], sounds: ['buzzer'], juridical: ['trackside-fault'] });
    expect(rig.press(Key.Enter).step().panel).toMatchObject({ lamps: [], sounds: [], juridical: [] });
  });

  it('show once each, in their order', () => {
    const rig = inUN().drive(18).pass(0, FOREIGN).pass(20, DEFAULT_TELEGRAM).pass(40, DEFAULT_TELEGRAM);
    rig.passMagnets('NN');
    const shown = [rig.text, ...[1, 2, 3].map(() => rig.press(Key.Enter).text)];
    expect(shown).toEqual(['E120', 'E134', 'E122', 'un_P']);
  });
});

describe('magnets', () => {
  const running = (options) => inUN(options).drive(18);
  const faultsOf = (rig) => rig.news().filter((news) => news.startsWith('fault'));

  it('that are not in a full table are unknown', () => {
    const table = Array.from({ length: 16 }, (_, row) =>
      ({ poles: [0, 1, 2, 3].map((bit) => (row & (1 << bit) ? 'S' : 'N')), meaning: 'clear' }));
    expect(faultsOf(running({ zbms: { magnet_table: table } }).passMagnets('N'))).toEqual(['fault unknown-magnets 2']);
  });

  it('for a signal leave the regime as it is', () => {
    const rig = inUN({ contacts: Contact.RackRegime }).drive(10).passMagnets('S', 'S');
    expect([rig.outputs.includes('rack-regime'), rig.news()]).toEqual([true, []]);
  });

  it('to be ignored do not make the display flash', () => {
    const rig = running({ zbms: { magnet_table: [{ poles: ['N'], meaning: 'ignore' }] } }).passMagnets('N');
    expect([rig.text, rig.wait(0.5).text]).toEqual(['un_P', 'un_P']);
  });

  it('in a message that is cut short are not read', () => {
    const rig = running();
    rig.input.send(InputMessage.Magnet, 0, new Uint8Array(5));
    expect(rig.run(2).news()).toEqual([]);
  });

  it('make one combination within 1.5 m of the first, not of the last', () => {
    const rig = running().sendMagnets('S').run(1).sendMagnets('-', 'S').run(1).passMagnets('N', 'S');
    expect(rig.news()).toEqual(['warning signal-warning']);
  });

  // The pattern has 1000 for three north poles, and from bit 24 on a mark for each receiver that met more.
  it.each([[['NNNN'], 0x1000008], [['-', 'NNNS'], 0x2000080]])('%j are more than a pattern holds', (poles, pattern) => {
    expect(faultsOf(running().passMagnets(...poles))).toEqual([`fault unknown-magnets ${pattern}`]);
  });
});

describe('the rack', () => {
  const onRack = (given) => inSR({ contacts: Contact.RackRegime }).drive(10)
    .pass(0, basic({ endM: 5000, kmh: 40, regime: 'uphill', racks: [[-100, 5100, 40]], ...given })).forgetNews();

  it('regime is an essential change of the kept state, and the area a dispensable one', () => {
    const kept = onRack().messages.filter(({ type }) => type === OutputMessage.PersistentState);
    // Byte 1 is the regime. Only the kind of area changes in between.
    expect(kept.map(({ channel, payload }) => [channel, payload[1]])).toEqual([[0, 0], [1, 0], [0, 2]]);
  });

  /** How far below its limit of warning an accelerating train is warned at the latest, over several phases. */
  function earlyKmh(start, warningKmh) {
    return Math.min(...[0, 0.07, 0.14, 0.21, 0.28].map((phaseKmh) => {
      const rig = start().drive(35 + phaseKmh);
      return warningKmh - rig.speedWhere(() => rig.isWarning, 1);
    }));
  }

  it('counts the gain of the next cycle, so the warning is never late; adhesion does not', () => {
    const slowCycle = { cycle_ms: 100, contacts: Contact.RackRegime };
    const rack = () => inUN({ ...slowCycle, zbms: { rack_fallback_kmh: { downhill: 40 } } });
    expect(earlyKmh(rack, 40 * 1.03)).toBeGreaterThan(0);
    expect(earlyKmh(() => inSR({ cycle_ms: 100, zbms: { reduced_kmh: 40 } }), 44)).toBeLessThan(-0.1);
  });

  it('tolerances do not hold in adhesion', () => {
    expect(inFS(OPEN_LINE).curves).toEqual([60, 64, 66, 68]);
  });

  it('approach speed has no service curve of its own beyond the signal', () => {
    const rig = onRack({ endM: 60, toleranceM: 10, signal: { approachKmh: 20, overlapM: 200 } }).runTo(62);
    expect(rig.curves).toEqual([20, 20.6, 21.1, 21.1]);
  });
});

import { describe, expect, it } from 'vitest';
import { Key } from '../../host/generated/frames.js';
import { LOOP_AT_PROCEED, LOOP_AT_STOP, OPEN_LINE, basic, infill } from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

const AT_STOP = basic({ aspect: 'stop' });

describe('shunting', () => {
  it('[ZBMS-9.1.5.1] [ZBMS-18.9.2] [ZBMS-18.1.2.3] [ZBMS-annex-shunting-lamp] [ZBMS-17.7.2] [ZBMS-17.3.2.2] ' +
    'begins and ends with its key', () => {
    const rig = new Rig().occupy().forgetNews().press(Key.Shunting).step();
    expect(rig.panel).toEqual({ mode: 'SH', text: 'П 30', lamps: ['shunting'], sounds: [], juridical: ['shunting'] });
    expect([rig.curves, rig.outputs.length]).toEqual([[30, 34, 36, 38], 3]);
    expect([rig.press(Key.Shunting).mode, rig.news()]).toEqual(['SB', ['mode shunting', 'mode shunting']]);
  });

  it('[ZBMS-18.9.1] is accepted only below 20 km/h', () => {
    expect(inFS(OPEN_LINE).drive(19.85).wait(1).press(Key.Shunting).mode).toBe('SH');
    const rig = inFS(OPEN_LINE).drive(20).wait(1).press(Key.Shunting);
    expect([rig.mode, rig.text, rig.news()]).toEqual(['FS', 'E11 ', ['operating-error too-fast-for-shunting']]);
  });

  it('[ZBMS-18.9.3] [ZBMS-9.1.5.5] [ZBMS-annex-15] ' +
    'has a higher speed for the open line, which does not outlast it', () => {
    const rig = inSH().drive(10).press(Key.Up);
    expect([rig.text, rig.limit, rig.press(Key.Down).text, rig.limit]).toEqual(['П 60', 60, 'П 30', 30]);
    expect(rig.news()).toEqual(['driver shunting-speed 1', 'driver shunting-speed']);
    expect(rig.press(Key.Up, Key.Shunting, Key.Shunting).text).toBe('П 30');
  });

  it.each([1, -1])('[ZBMS-9.1.5.2] [ZBMS-18.9.4] [ZBMS-18.7.1] may run in direction %i, under supervision', (sign) => {
    const rig = inSH().drive(33 * sign).run(100);
    expect([rig.news(), rig.drive(38.1 * sign).isBraking]).toEqual([[], true]);
  });

  it('[ZBMS-18.3.1.1] drops the line data, and takes none', () => {
    const rig = inFS(basic({ endM: 100, kmh: 15, link: { id: 9, atM: 50 } }))
      .press(Key.Shunting)
      .pass(150, basic({ endM: 900, kmh: 10 }));
    expect([rig.limit, rig.news()]).toEqual([30, ['mode shunting']]);
  });

  it('[ZBMS-18.9.5] [ZBMS-9.1.5.6] is braked where a group says so, and a train is not', () => {
    const packet = basic({ aspect: 'proceed', stopsShunting: true });
    expect(inSH().drive(18).pass(0, packet).news()).toEqual(['emergency-brake stop-if-shunting']);
    expect(inSH().drive(18).pass(0, basic({ aspect: 'stop', stopsShunting: true })).news())
      .toEqual(['emergency-brake stop-if-shunting', 'track signal-passed-at-stop']);
    expect([inSR(), new Rig().forgetNews()].map((rig) => rig.drive(18).pass(0, packet).news())).toEqual([[], []]);
  });

  it('[ZBMS-18.9.6] [ZBMS-17.3.4.2] [ZBMS-18.10.1] [ZBMS-9.1.5.2] ' +
    'past a signal at stop is recorded, and warns for 3 s', () => {
    const rig = inSH().drive(18).pass(0, AT_STOP);
    expect(rig.panel).toMatchObject({ lamps: ['shunting', 'warning'], sounds: ['buzzer'], juridical: ['shunting'] });
    expect([rig.msUntil(() => rig.sounds.length === 0), rig.lamps]).toEqual([3000, ['shunting']]);
    expect(rig.wait(10).news()).toEqual(['track signal-passed-at-stop', 'warning signal-passed-at-stop']);
  });

  it('[ZBMS-18.9.6] that warning can be switched off, and comes from magnets too, but not from infill', () => {
    expect(inSH({ zbms: { shunting: { warns_at_stop: false } } }).drive(18).pass(0, AT_STOP).news())
      .toEqual(['track signal-passed-at-stop']);
    const rig = inUN()
      .press(Key.Shunting)
      .drive(18)
      .forgetNews()
      .passMagnets('S', 'S')
      .passMagnets('N', 'S')
      .pass(0, infill({ aspect: 'stop' }));
    expect([rig.news(), rig.passMagnets('N', 'N').news()])
      .toEqual([[], ['track signal-passed-at-stop', 'warning signal-passed-at-stop']]);
  });

  it.each([['continuous', 'SR', 'r 15'], ['point', 'UN', 'un_P'], ['unsupervised', 'UN', 'un  ']])(
    '[ZBMS-18.9.7] [ZBMS-18.3.2.1] [ZBMS-annex-9] after a group for a %s area ends in %s', (area, mode, text) => {
      const rig = inSH({ zbms: { after_shunting_kmh: 15 } })
        .drive(10)
        .pass(0, basic({ area: 'point' }))
        .pass(20, basic({ area }))
        .pass(40, basic());
      expect([rig.press(Key.Shunting).mode, rig.text]).toEqual([mode, text]);
    });

  it('ends a flashing display of the point supervision', () => {
    const rig = inUN().drive(10).passMagnets('S', 'S').press(Key.Shunting, Key.Shunting);
    expect([rig.text, rig.wait(0.5).text]).toEqual(['un_P', 'un_P']);
  });
});

describe('[ZBMS-9.2.1] passing a signal at stop', () => {
  const passed = (packet = basic({ aspect: 'stop', kind: 'exit' })) =>
    inFS(basic({ endM: 200, signal: {} })).drive(9).runTo(180).stop()
    .press(Key.Shunting).drive(18).pass(200, packet).wait(3);

  it('[ZBMS-18.10.2] [ZBMS-9.2.1.1] [ZBMS-annex-11] [ZBMS-18.10.5] ' +
    'in SH leads to SR at the top speed, and then to FS', () => {
    const rig = passed().stop().press(Key.Shunting);
    expect([rig.mode, rig.text, rig.limit, rig.isBraking]).toEqual(['SR', 'r100', 100, false]);
    expect(rig.drive(50).pass(600, OPEN_LINE).mode).toBe('FS');
  });

  it('[ZBMS-18.10.2] but not after reversing, nor after a later spell of shunting or a trip', () => {
    expect(passed().drive(-2).stop().press(Key.Shunting).text).toBe('r 20');
    expect(passed().press(Key.Shunting, Key.Shunting, Key.Shunting).text).toBe('r 20');
    expect(passed().press(Key.Shunting).pass(300, AT_STOP).text).toBe('r 20');
  });

  const beforeLoop = () =>
    passed(basic({ aspect: 'stop', kind: 'block', loops: [{ signalM: 900 }] }))
      .press(Key.Shunting)
      .forgetNews();

  it('[ZBMS-18.10.3] [ZBMS-annex-12] a loop at stop then warns, and brakes after 4 s', () => {
    const rig = beforeLoop();
    expect(rig.text).toBe('r100');
    expect(rig.hear(LOOP_AT_STOP).panel)
      .toEqual({ mode: 'SR', text: 'L H ', lamps: ['warning'], sounds: ['buzzer'], juridical: [] });
    expect([rig.msUntil(() => rig.isBraking), rig.news()])
      .toEqual([4000, ['warning loop-at-stop', 'emergency-brake not-acknowledged']]);
  });

  it('[ZBMS-18.10.3] once acknowledged, it warns again only if it has said proceed meanwhile', () => {
    const rig = beforeLoop().hear(LOOP_AT_STOP).press(Key.Acknowledge).wait(20);
    expect(rig.news()).toEqual(['warning loop-at-stop', 'driver acknowledged']);
    expect([rig.hear(LOOP_AT_PROCEED).text, rig.hear(LOOP_AT_STOP).news()]).toEqual(['r100', ['warning loop-at-stop']]);
  });
});

import { describe, expect, it } from 'vitest';
import { InputMessage, Key } from '../../host/generated/frames.js';
import { OPEN_LINE, basic, infill } from '../support/zbms-packets.js';
import { inFS, inSR, inUN } from '../support/zbms-rig.js';

/** The same orders by either medium. Each returns in the cycle in which the unit has acted, or the one after. */
const MEDIA = [
  ['magnets', {
    stop: ['N', 'N'], clear: ['S', 'S'], warning: ['N', 'S'], restriction: ['N', 'S', 'N'], check30: ['S', 'N'],
  }, (rig, poles) => {
    rig.sendMagnets(...poles).run(1.53);
    return rig;
  }],
  ['balises', {
    stop: { aspect: 'stop' }, clear: { aspect: 'proceed' }, warning: { aspect: 'warning' },
    restriction: { warns: true }, check30: { checkKmh: 30 },
  }, (rig, given) => rig.pass(rig.m + 5, basic(given))],
];

/** What is seen in each cycle for a time, without repetitions, each with how long it lasted in ms. */
function watch(rig, seconds, look) {
  const seen = [];
  for (let cycle = 0; cycle < seconds * 50; cycle++) {
    const value = look(rig.step());
    if (seen.at(-1)?.[0] === value) seen.at(-1)[1] += 20;
    else seen.push([value, 20]);
  }
  return seen;
}

function expectFlashing(rig, look, on, off, then) {
  const seen = watch(rig, 8, look);
  expect(new Set(seen.slice(0, -1).map(([value]) => value))).toEqual(new Set([on, off]));
  expect(seen.slice(1, -2).map(([, ms]) => ms)).toEqual(Array(seen.length - 3).fill(500));
  const [last, lastMs] = seen.at(-1);
  expect([last, lastMs >= 2000 && lastMs <= 2600]).toEqual([then, true]);
}

describe.each(MEDIA)('[ZBMS-18.2.1] [ZBMS-8.1.5] point supervision by %s', (medium, orders, pass) => {
  it('[ZBMS-8.1.1] [ZBMS-7.7.3] [ZBMS-13.3.3] [ZBMS-13.5.1] stop applies the emergency brake at once', () => {
    const rig = pass(inUN().drive(50), orders.stop);
    expect([rig.mode, rig.isBraking]).toEqual(['UN', true]);
    expect(rig.news()).toEqual([`emergency-brake signal-passed-at-stop${medium === 'balises' ? ' 1' : ''}`]);
  });

  it.each(['clear', 'check30'])(
    '[ZBMS-8.1.1] [ZBMS-annex-14] %s flashes the display for 6 s, and does nothing else', (order) => {
    const rig = pass(inUN().drive(29.8), orders[order]);
    expectFlashing(rig, () => rig.text, 'un_P', '    ', 'un_P');
    expect([rig.news(), rig.lamps]).toEqual([[], []]);
  });

  it('[ZBMS-8.1.3] [ZBMS-18.5.7.1] [ZBMS-18.5.8.1] [ZBMS-8.8.1] a speed check brakes just above its speed', () => {
    expect(pass(inUN().drive(30.05), orders.check30).news()).toEqual(['emergency-brake speed-check']);
  });

  it('[ZBMS-8.1.2] [ZBMS-17.3.5] [ZBMS-17.3.4.1] [ZBMS-17.7.2] ' +
    'a warning sounds, lights its lamp, and brakes after 4 s', () => {
    const rig = pass(inUN().drive(50), orders.warning);
    expect(rig.panel).toMatchObject({ lamps: ['warning'], sounds: ['buzzer'], juridical: ['point-warning'] });
    expect(rig.msUntil(() => rig.lamps.join() !== 'warning')).toBeOneOf([3980, 4000]);
    expect([rig.lamps, rig.news()])
      .toEqual([['emergency-brake'], ['warning signal-warning', 'emergency-brake not-acknowledged']]);
    expect(rig.reset().panel).toEqual({ mode: 'UN', text: 'un_P', lamps: [], sounds: [], juridical: [] });
  });

  it.each([Key.Acknowledge, Key.Enter])(
    '[ZBMS-17.3.4] [ZBMS-annex-warning-lamp] [ZBMS-annex-14] once key %i acknowledges it, it flashes', (key) => {
    const rig = pass(inUN().drive(50), orders.warning).wait(3.9).press(key);
    expect([rig.sounds, rig.juridical]).toEqual([[], ['point-warning']]);
    expectFlashing(rig, () => rig.text + rig.lamps, 'un7_warning', '    ', 'un_P');
    expect([rig.news(), rig.juridical]).toEqual([['warning signal-warning', 'driver acknowledged'], []]);
  });

  it('a second warning gives no more time', () => {
    const rig = pass(inUN().drive(50), orders.warning);
    const dueUs = rig.timeUs + 4e6;
    pass(rig.wait(2), orders.warning).msUntil(() => rig.isBraking);
    expect(dueUs - rig.timeUs).toBeOneOf([0, 20_000]);
  });

  it('[ZBMS-14.2.1] [ZBMS-8.9.1] [ZBMS-8.9.2] [ZBMS-annex-16] the warning of a restriction has its own symbol', () => {
    const rig = pass(inUN().drive(50), orders.restriction);
    expect([rig.sounds, rig.lamps, rig.news()]).toEqual([['buzzer'], ['warning'], ['warning restriction-warning']]);
    expectFlashing(rig.press(Key.Acknowledge), () => rig.text, '⏏   ', '    ', 'un_P');
    expect(pass(rig, orders.restriction).wait(4).isBraking).toBe(true);
  });

  it('a stop that the train rolls back over does nothing', () => {
    const rig = inUN({ zbms: { roll_back_m: 50 } }).drive(-5);
    if (medium === 'magnets') rig.passMagnets(...orders.stop);
    else rig.pass(-60, basic(orders.stop));
    expect(rig.news()).toEqual([]);
  });
});

describe('magnets', () => {
  it('[ZBMS-17.5.2] count as one combination within the window, and as two beyond it', () => {
    const apart = (metres) => inUN().drive(2).sendMagnets('S').run(metres).passMagnets('-', 'S').news();
    expect(apart(1.46)).toEqual([]);
    expect(apart(1.54)).toEqual([
      'fault unknown-magnets 3',
      'emergency-brake signal-passed-at-stop',
      'fault unknown-magnets 48',
      'track signal-passed-at-stop',
    ]);
  });

  it('[ZBMS-17.5.2] are told apart by their times when one cycle brings two combinations', () => {
    const rig = inUN({ cycle_ms: 100 }).drive(90).sendMagnets('N', 'S');
    rig.timeUs += 90_000;
    rig.sendMagnets('S', 'S');
    rig.timeUs -= 90_000;
    expect(rig.run(10).news()).toEqual(['warning signal-warning']);
  });

  it('[ZBMS-17.5.1] [ZBMS-17.5.2] [ZBMS-13.5.1] ' +
    'follow the pole table of the vehicle, with sequences on four receivers', () => {
    const magnet_table = [
      { poles: ['NS', '-', 'SSN', 'N'], meaning: 'warning' },
      { poles: ['SN', '-', 'SSN', 'N'], meaning: 'ignore' },
      { poles: ['-', '-', '-', 'S'], meaning: 'speed-check', kmh: 9 },
    ];
    const news = (...poles) => inUN({ zbms: { magnet_table } }).drive(10).passMagnets(...poles).news();
    expect(news('NS', '-', 'SSN', 'N')).toEqual(['warning signal-warning']);
    expect(news('SN', '-', 'SSN', 'N')).toEqual([]);
    expect(news('-', '-', '-', 'S')).toEqual(['emergency-brake speed-check']);
    expect(news('S', 'S')).toEqual(['fault unknown-magnets 51', 'emergency-brake signal-passed-at-stop']);
  });

  it.each([0, 3, 4, 5])('[ZBMS-13.5.1] four in a row on receiver %i fit no row, and stop the train', (receiver) => {
    const poles = [...Array(receiver).fill('-'), 'NNN'];
    const rig = inUN({ zbms: { magnet_table: [{ poles, meaning: 'ignore' }] } }).drive(10);
    expect(rig.passMagnets(...poles).news()).toEqual([]);
    expect([rig.passMagnets(...poles.with(-1, 'NNNN')).isBraking, rig.text]).toEqual([true, 'E122']);
  });

  it('[ZBMS-17.5.1] [ZBMS-8.1.4] on receivers 5 and 6 give the change-over, beside a signal on the others', () => {
    expect(inUN().drive(10).passMagnets('N', 'S', '-', '-', 'N', 'N').news())
      .toEqual(['warning signal-warning', 'track change-over-requested 1']);
  });

  it('messages that are short or out of range are skipped', () => {
    const rig = inUN().drive(10);
    for (const bytes of [
      [0, 0, 0, 0, 6, 1, 0, 0],
      [0, 0, 0, 0, 0, 3, 0, 0],
      [0, 0, 0, 0],
    ])
      rig.input.send(InputMessage.Magnet, 0, Uint8Array.from(bytes));
    expect(rig.passMagnets('N', 'S').news()).toEqual(['warning signal-warning']);
  });

  it.each([['FS', () => inFS(OPEN_LINE)], ['SR', () => inSR().drive(18)]])(
    '[ZBMS-18.3.1] are ignored in %s', (mode, start) => {
    const rig = start().passMagnets('N', 'N', '-', '-', 'N', 'N').passMagnets('NN').passMagnets('N', 'S');
    expect([rig.mode, rig.news()]).toEqual([mode, []]);
  });
});

describe('[ZBMS-8.3.1] changes of supervision', () => {
  it('[ZBMS-18.4.1.1] [ZBMS-18.5.1.3] [ZBMS-18.3.1] ' +
    'line data turn UN into FS at once, and magnets then no longer count', () => {
    const rig = inUN().drive(20).passMagnets('S', 'S');
    expect([rig.mode, rig.pass(0, OPEN_LINE).mode, rig.limit]).toEqual(['UN', 'FS', 60]);
    expect(rig.passMagnets('N', 'N').news()).toEqual(['mode track-data']);
  });

  it('[ZBMS-18.3.2.1] a continuous area without line data means SR, and leaves FS alone', () => {
    const rig = inUN().drive(18).pass(0, basic({ area: 'continuous' }));
    expect([rig.mode, rig.limit, rig.news()]).toEqual(['SR', 20, ['mode continuous-supervision']]);
    expect(rig.pass(50, OPEN_LINE).pass(100, basic({ area: 'continuous', aspect: 'proceed' })).limit).toBe(60);
  });

  it.each([['point', 'un_P'], ['unsupervised', 'un  ']])(
    '[ZBMS-18.4.2.1] [ZBMS-18.2.2] [ZBMS-annex-13] a group for a %s area ends FS at once', (area, text) => {
    const rig = inFS(basic({ endM: 500 })).pass(100, basic({ area }));
    expect([rig.mode, rig.text, rig.limit, rig.news()]).toEqual(['UN', text, 100, ['mode point-supervision']]);
    expect(rig.runTo(600).passMagnets('N', 'N').news()).toEqual(['emergency-brake signal-passed-at-stop']);
  });

  const curveToSignal = () => inFS(OPEN_LINE).drive(9).pass(100, basic({ area: 'point', endM: 200, signal: {} }));

  it('clear magnets end the curve to a signal at that signal, and not before it', () => {
    const limitAfter = (atM) => curveToSignal().runTo(atM).passMagnets('S', 'S').runTo(299).limit;
    expect([limitAfter(200), limitAfter(296)]).toEqual([10, 100]);
  });

  it('[ZBMS-8.3.2] [ZBMS-18.4.2.1] it can bring the curve to the next signal, which runs out there', () => {
    const rig = curveToSignal().runTo(200).pass(210, basic({ area: 'point' })).runTo(295);
    expect([rig.mode, rig.limit, rig.text]).toEqual(['UN', 10, 'un7_']);
    expect([rig.runTo(310).limit, rig.news(), rig.text]).toEqual([100, ['mode point-supervision'], 'un_P']);
  });

  it('[ZBMS-8.3.2] a clear signal by balise ends that curve, and infill does not', () => {
    const rig = curveToSignal().pass(280, infill({ aspect: 'proceed', endM: 2000 }));
    expect([rig.limit, rig.pass(290, basic({ aspect: 'proceed' })).limit]).toEqual([10, 100]);
  });

  it('[ZBMS-18.4.2.1] a border that is passed under the emergency brake still counts, either way', () => {
    const rig = inFS(OPEN_LINE).pass(50, basic({ aspect: 'stop', area: 'point' })).reset().drive(18);
    expect([rig.mode, rig.passMagnets('N', 'N').isBraking]).toEqual(['UN', true]);
    expect(rig.pass(200, basic({ area: 'continuous', endM: 900 })).mode).toBe('SR');
  });

  it('[ZBMS-8.3.2] a border at a clear signal keeps the curve that it brings', () => {
    const rig = inFS(OPEN_LINE).drive(9).pass(100, basic({ area: 'point', aspect: 'proceed', endM: 100, signal: {} }));
    expect([rig.mode, rig.runTo(195).limit]).toEqual(['UN', 10]);
  });

  it('a border that the train rolls back over does not', () => {
    const rig = inUN({ zbms: { roll_back_m: 50 } }).drive(-5).pass(-60, basic({ area: 'continuous' }));
    expect(rig.drive(5).passMagnets('N', 'N').isBraking).toBe(true);
  });

  it('[ZBMS-14.2.1] [ZBMS-annex-16] in FS a restriction warns, and a signal does not', () => {
    const rig = inFS(OPEN_LINE).pass(50, basic({ aspect: 'warning' })).pass(100, basic({ warns: true }));
    expect(rig.news()).toEqual(['warning restriction-warning']);
    expect(new Set(watch(rig, 1, () => rig.text).map(([text]) => text))).toEqual(new Set(['⏏   ', '    ']));
  });
});

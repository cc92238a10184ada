import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key } from '../../host/generated/frames.js';
import {
  DEFAULT_TELEGRAM, FOREIGN, LOOP_AT_PROCEED, LOOP_AT_STOP, OPEN_LINE, basic, infill, loopAnnouncement, odometry,
} from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR } from '../support/zbms-rig.js';

/** A signal at stop at 500 m with a zone of 200 m, which the train is certainly in from 303.2 m. */
const toSignal = (release, given = {}, options = {}) =>
  inFS(basic({ endM: 500, signal: { release, releaseKmh: 25 }, ...given }), options);
const toLoop = (release = 'at-once') => toSignal(release, { loops: [{ signalM: 500 }] });
const ZONE_M = (297.05 * 49) / 48;
const movedUntilBraked = (rig) => -rig.m + rig.drive(rig.cab === Cab.A ? 1 : -1).placeWhere(() => rig.isBraking);

describe('manual release', () => {
  it('[ZBMS-18.12.1.1] [ZBMS-annex-4] is offered only once the train is certainly in the zone', () => {
    const rig = toSignal('manual').runTo(302.5).press(Key.Release);
    expect([rig.text, rig.news()]).toEqual(['E12 ', ['operating-error outside-release-zone']]);
    const other = toSignal('manual');
    expect(other.placeWhere(() => other.text === ' - -')).toBeCloseTo(ZONE_M + 0.05, 0);
  });

  it('[ZBMS-18.12.1.2] [ZBMS-annex-5] [ZBMS-17.3.2.2] [ZBMS-17.7.2] [ZBMS-annex-keys] ' +
    'puts the release speed in place of the curve', () => {
    const rig = toSignal('manual').runTo(310).press(Key.Release);
    expect([rig.text, rig.juridical, rig.curves, rig.news()])
      .toEqual(['F   ', ['manual-release'], [25, 26.5, 28, 28], ['release manual-release']]);
    expect(rig.drive(26).pass(500, basic({ aspect: 'proceed', endM: 2000 })).panel)
      .toMatchObject({ text: '----', juridical: [] });
    expect([rig.news(), rig.limit]).toEqual([[], 60]);
  });

  it('[ZBMS-7.7.3] does not lift the trip at a signal that is still at stop, and works only once', () => {
    const rig = toSignal('manual').runTo(310).press(Key.Release, Key.Release).pass(500, basic({ aspect: 'stop' }));
    expect(rig.news().slice(1, 3))
      .toEqual(['operating-error outside-release-zone', 'emergency-brake signal-passed-at-stop 2']);
    expect(rig.juridical).toEqual(['emergency-brake']);
  });

  it.each(['none', 'at-once', 'after-stop'])(
    '[ZBMS-18.12.1] [ZBMS-8.5.1] is refused where the release is %s', (release) => {
    expect(toSignal(release).runTo(350).press(Key.Release).text).toBe('E12 ');
  });

  it('[ZBMS-17.7.3] gives way on the recorder to a pulse of 0.5 s at each group, if so set', () => {
    const rig = toSignal('manual', {}, { zbms: { recorder_group_pulse: true } });
    expect([rig.juridical, rig.msUntil(() => rig.juridical.length === 0)]).toEqual([['manual-release'], 500]);
    expect(rig.runTo(310).press(Key.Release).juridical).toEqual([]);
  });
});

describe('[ZBMS-18.12.3.1] [ZBMS-14.1.2.3] [ZBMS-13.3.2] an infill balise', () => {
  const PROCEED = infill({ aspect: 'proceed', endM: 2000, kmh: 50 });

  it('[ZBMS-annex-7] releases the train in the zone, and gives the next section', () => {
    const rig = toSignal('at-once', { link: { id: 2, atM: 400 } }).passGroup(400, [[PROCEED]]);
    expect([rig.text, rig.news()]).toEqual(['    ', ['release infill-release']]);
    expect([rig.placeWhere(() => rig.text === '----'), rig.runTo(700).limit, rig.news()])
      .toEqual([expect.closeTo(497.05, 0), 50, []]);
  });

  it.each([['at-once', 290], ['after-stop', 400], ['manual', 400], ['none', 400]])(
    '[ZBMS-18.12.1] does not with release %s at %i m', (release, atM) => {
    const rig = toSignal(release).drive(9).pass(atM, PROCEED).runTo(490);
    expect([rig.limit, rig.news()]).toEqual([10, []]);
  });

  it('is taken anywhere if it shortens the authority, and is then no release', () => {
    const rig = toSignal('none').drive(9).pass(100, infill({ aspect: 'proceed', endM: 200, signal: {} })).runTo(295);
    expect([rig.text, rig.news()]).toEqual(['□ 10', []]);
  });

  it('that says stop is no release either, even if it places the signal a little further on', () => {
    const rig = toSignal('at-once').pass(350, infill({ aspect: 'stop', endM: 152, signal: {} }));
    expect([rig.text, rig.news()]).toEqual(['--7_', []]);
  });

  it('a group of type 1 needs no release, and shows none', () => {
    const rig = toSignal('none').pass(100, OPEN_LINE);
    expect([rig.text, rig.news()]).toEqual(['----', []]);
  });
});

describe('a loop in FS', () => {
  it('[ZBMS-18.12.2.1] [ZBMS-13.4.4] [ZBMS-14.1.2.3] [ZBMS-annex-7] [ZBMS-8.2.1] ' +
    'releases at once in the zone, with the data beyond its signal', () => {
    const rig = toLoop().hear(infill({ aspect: 'proceed', endM: 300, signal: { overlapM: 60 }, kmh: 40 }));
    expect(rig.placeWhere(() => rig.text === '    ')).toSatisfy((atM) => atM > ZONE_M && atM < ZONE_M + 2.7);
    expect([rig.runTo(350).curves[3], rig.runTo(520).limit, rig.text, rig.news()])
      .toEqual([68, 40, '--7_', ['release loop-release']]);
    expect(rig.drive(9).placeWhere(() => rig.isBraking)).toBeCloseTo((801.05 * 49) / 48 + 0.05, 0);
  });

  it('[ZBMS-18.12.2.2] of the other kind releases only after a stop in the zone', () => {
    const rig = toLoop('after-stop').hear(LOOP_AT_PROCEED).runTo(280).stop().drive(18).runTo(400);
    expect([rig.text, rig.news()]).toEqual(['--7_', []]);
    expect([rig.stop().wait(0.5).text, rig.news()]).toEqual(['    ', ['release loop-release']]);
  });

  it.each(['at-once', 'after-stop'])(
    '[ZBMS-18.6.1] [ZBMS-18.6.1.2] [ZBMS-7.7.5] [ZBMS-8.7.1] [ZBMS-13.1.3] [ZBMS-annex-6] [ZBMS-17.3.3.1] ' +
      'at stop holds a train that has stopped: %s', (release) => {
      const rig = toLoop(release).hear(LOOP_AT_STOP).runTo(400);
      expect([rig.text, rig.stop().text, rig.news()]).toEqual(['--7_', '...0', ['track departure-prevented 7']]);
      expect([movedUntilBraked(rig), rig.news()])
        .toEqual([expect.closeTo(2.01, 1), ['emergency-brake departure-against-loop']]);
      expect(movedUntilBraked(rig.reset())).toBeCloseTo(2.01, 1);
    });

  it('[ZBMS-18.6.1.1] lets it go once it says proceed', () => {
    const rig = toLoop().hear(LOOP_AT_STOP).runTo(450).stop().wait(30).forgetNews().hear(LOOP_AT_PROCEED);
    expect(rig.drive(50).runTo(600).news()).toEqual(['release loop-release']);
  });

  it('does not hold a train that has stopped before the zone, or before a signal that no loop releases', () => {
    expect(toLoop().hear(LOOP_AT_STOP).runTo(280).stop().drive(9).runTo(400).news()).toEqual([]);
    expect(toLoop('manual').hear(LOOP_AT_STOP).runTo(350).stop().drive(9).runTo(400).news()).toEqual([]);
    expect(toSignal('at-once').runTo(350).stop().text).toBe('--7_');
  });

  it('[ZBMS-18.6.1.3] [ZBMS-7.7.4] [ZBMS-annex-8] that has been silent for 1.5 s allows 10 km/h', () => {
    const rig = toLoop().runTo(350).stop().hear(LOOP_AT_STOP).hear(undefined);
    expect([rig.msUntil(() => rig.text === '..10'), rig.curves]).toEqual([1500, [10, 11.5, 13, 13]]);
    expect(rig.drive(11).run(30).isBraking).toBe(false);
  });

  it('[ZBMS-13.4.2] is not heard without its announcement, or with another identity', () => {
    expect(toSignal('at-once').hear(LOOP_AT_PROCEED).runTo(400).news()).toEqual([]);
    expect(toLoop().hear(LOOP_AT_PROCEED, 8).runTo(400).stop().text).toBe('..10');
  });

  it('takes its release back when the signal returns to stop', () => {
    const rig = toLoop().hear(LOOP_AT_PROCEED).runTo(350).hear(LOOP_AT_STOP);
    expect([rig.text, rig.drive(9).runTo(495).limit]).toEqual(['--7_', 10]);
  });

  it('does not reach over a nearer stop, nor count without an authority of its own', () => {
    const nearer = toSignal('at-once', { loops: [{ signalM: 501 }] }).hear(LOOP_AT_PROCEED);
    expect(nearer.runTo(400).text).toBe('--7_');
    expect(toLoop().hear(infill({ aspect: 'proceed' })).runTo(400).text).toBe('--7_');
  });

  it('gives no line data once its signal is no longer placed', () => {
    const rig = toLoop().pass(100, basic({ endM: 400, signal: { release: 'at-once' } })).hear(LOOP_AT_PROCEED);
    expect(rig.runTo(400).text).toBe('--7_');
    const unplaced = toSignal('at-once')
      .pass(100, loopAnnouncement({ loops: [{ signalM: 390 }] }))
      .hear(LOOP_AT_PROCEED);
    expect(unplaced.runTo(400).text).toBe('--7_');
  });

  it('is placed by a linked group of type 4', () => {
    const rig = toSignal('at-once', { link: { id: 2, atM: 100 } }).pass(
      100,
      loopAnnouncement({ loops: [{ signalM: 400 }] }),
    );
    expect(rig.hear(LOOP_AT_PROCEED).runTo(400).text).toBe('    ');
  });

  it.each([
    ['default-telegram', DEFAULT_TELEGRAM], ['foreign-telegram', FOREIGN], ['telegram-malformed', odometry()],
    ['telegram-malformed', [LOOP_AT_PROCEED, LOOP_AT_PROCEED]],
  ])('[ZBMS-13.2.2] with the fault %s is reported once, and counts as stop', (reason, packets) => {
    const rig = toLoop().hear(packets).runTo(400).stop().press(Key.Enter).wait(2);
    expect([rig.text, rig.news()])
      .toEqual(['...0', [`fault ${reason} 7`, 'track departure-prevented 7', 'driver acknowledged']]);
    expect(rig.hear(LOOP_AT_PROCEED).hear(packets).news().slice(0, 2))
      .toEqual(['release loop-release', `fault ${reason} 7`]);
    // Only the fault telegram says that the signal itself has lost its aspect.
    expect([rig.isBraking, rig.mode]).toEqual(packets === DEFAULT_TELEGRAM ? [true, 'SR'] : [false, 'FS']);
  });
});

describe('a loop without line data', () => {
  const BEHIND = loopAnnouncement({ loops: [{ signalM: 0, isOpposite: true }] });
  const AHEAD = loopAnnouncement({ loops: [{ signalM: 300 }] });
  const arrive = (rig, packet) => rig.drive(18).pass(0, packet).runTo(100).stop();

  it.each([
    ['[ZBMS-13.4.3] FS', () => inSR().drive(10).pass(-20, OPEN_LINE)],
    ['[ZBMS-9.1.2.2] SL', () => new Rig()],
    ['[ZBMS-9.1.3.2] NL', () => new Rig({ contacts: Contact.NonLeading }).occupy()],
    ['[ZBMS-9.1.5.3] SH', inSH],
  ])('[ZBMS-18.6.2.1] [ZBMS-18.3.2.2] [ZBMS-annex-10] ' +
    'announced in %s prevents departure after a change of ends', (_, start) => {
    const rig = arrive(start(), BEHIND).set(Contact.NonLeading, false).occupy(Cab.B).hear(LOOP_AT_STOP).confirm();
    expect([rig.mode, rig.text, movedUntilBraked(rig.forgetNews())]).toEqual(['SR', '...0', expect.closeTo(-2.01, 1)]);
    expect(rig.news()).toEqual(['emergency-brake departure-against-loop']);
  });

  it('[ZBMS-13.4.3] is kept for the right direction when the vehicle runs towards cab B', () => {
    const rig = new Rig()
      .drive(-18)
      .pass(
        -100,
        loopAnnouncement({
          loops: [
            { id: 8, signalM: 300 },
            { signalM: 0, isOpposite: true },
          ],
        }),
      )
      .stop();
    expect(rig.occupy(Cab.B).confirm().hear(LOOP_AT_STOP, 7).text).toBe('r 10');
    expect(rig.hear(LOOP_AT_STOP, 8).text).toBe('...0');
    expect(rig.occupy(Cab.A).confirm().hear(LOOP_AT_STOP, 7).text).toBe('...0');
  });

  it('[ZBMS-18.6.2.2] [ZBMS-annex-10] that says proceed lets the train run in SR', () => {
    const rig = arrive(new Rig(), BEHIND).occupy(Cab.B).hear(LOOP_AT_STOP).confirm().hear(LOOP_AT_PROCEED).forgetNews();
    expect([rig.drive(-20).run(50).text, rig.mode, rig.limit, rig.news()]).toEqual(['r   ', 'SR', 20, []]);
  });

  it('[ZBMS-18.6.3.1] [ZBMS-18.6.3.2] [ZBMS-18.3.2.2] holds the train after shunting too, but not during it', () => {
    const rig = arrive(inSH({ zbms: { after_shunting_kmh: 15 } }).hear(LOOP_AT_STOP), AHEAD);
    expect([rig.isBraking, rig.press(Key.Shunting).text, movedUntilBraked(rig)])
      .toEqual([false, '...0', expect.closeTo(2.01, 1)]);
    expect([rig.reset().hear(LOOP_AT_PROCEED).drive(15).run(20).isBraking, rig.mode, rig.limit])
      .toEqual([false, 'SR', 15]);
  });

  it('[ZBMS-18.3.2.3] that says stop brakes a train that runs onto it', () => {
    const rig = inSR().drive(9).pass(0, AHEAD).run(50).forgetNews().hear(LOOP_AT_STOP);
    expect(rig.news()).toEqual(['emergency-brake loop-at-stop 7', 'track departure-prevented 7']);
  });

  it('[ZBMS-7.7.4] [ZBMS-annex-9] [ZBMS-13.4.5] allows 10 km/h while it is silent, until a group ends it', () => {
    const rig = inSR().drive(9).pass(0, AHEAD).pass(20, AHEAD).pass(40, basic({ endsLoop: 8 }));
    expect([rig.text, rig.curves, rig.news()]).toEqual(['r 10', [10, 11.5, 13, 13], ['track loop-announced 7']]);
    expect(rig.pass(60, basic({ endsLoop: 7 })).text).toBe('r 20');
    expect(arrive(inSR(), BEHIND).drive(9).pass(150, basic({ endsLoop: 7 })).stop().occupy(Cab.B).confirm().text)
      .toBe('r 20');
  });

  it('a new announcement forgets what the last loop said', () => {
    const rig = inSR()
      .drive(9)
      .pass(0, AHEAD)
      .hear(LOOP_AT_PROCEED)
      .pass(20, loopAnnouncement({ loops: [{ id: 8, signalM: 300 }] }));
    expect([rig.text, rig.news()]).toEqual(['r 10', ['track loop-announced 7', 'track loop-announced 8']]);
  });

  it.each([[Cab.A, 1], [Cab.B, -1]])(
    '[ZBMS-13.4.5] lapses beyond its signal by its length, the train and 200 m: cab %i', (cab, sign) => {
    const rig = new Rig().occupy(cab).confirm().drive(9 * sign).pass(-50 + 50 * sign, AHEAD);
    expect((rig.placeWhere(() => rig.text === 'r 20') + 50) * sign - 50).toBeCloseTo(750, 0);
  });

  it('is not listened to by a guided vehicle', () => {
    expect(arrive(new Rig().forgetNews().hear(DEFAULT_TELEGRAM), AHEAD).news()).toEqual(['track loop-announced 7']);
  });
});

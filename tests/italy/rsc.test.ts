// RSC: the nine codes, their acknowledgement and limits, and switching it on and off (annex 4, section 1).
import { describe, expect, test } from 'vitest';
import { CodePulse, InputMessage, Lamp, Sound } from '../../host/generated/frames.js';
import type { Observer } from '../../host/simulator/simulation.js';
import { CODED, drive, hold, stopSignal } from './support.js';

const CODE_LAMPS =
  Lamp.CodeAbsent | Lamp.Code75 | Lamp.Code120 | Lamp.Code180 | Lamp.Code270 | Lamp.CodeStar | Lamp.CodeDoubleStar;

/** Pulses at any rates, made here and not by the simulator's track circuits. */
function pulses(...rates: number[]): Observer {
  const sent = rates.map(() => 0);
  return {
    onCycle({ world }) {
      rates.forEach((rate, carrier) => {
        const count = Math.floor((world.timeS * rate) / 60);
        if (count === sent[carrier]) return;
        sent[carrier] = count;
        const pulse = new CodePulse();
        pulse.timeUs = Math.round(world.toUs - (world.timeS - (count * 60) / rate) * 1e6);
        world.input.send(InputMessage.CodePulse, carrier, pulse.bytes);
      });
    },
  };
}

/** The code lamps of a standing train with RSC switched on. The clock wraps during the run. */
async function decoded(rates: number[], cycleMs = 20) {
  const run = await drive('scmt', {
    vehicle: { cycle_ms: cycleMs }, driver: 'stops', start: { uptime_s: 4270 }, events: [{ at_s: 20, press: 'rsc' }],
    max_time_s: 32,
  }, pulses(...rates));
  const shown = run.samples.filter(({ timeS }) => timeS >= 20).map(({ lamps }) => lamps & CODE_LAMPS);
  return [...new Set(shown)];
}

describe('decoding', () => {
  test.each([
    [[75], Lamp.Code75],
    [[120], Lamp.Code120],
    [[120, 75], Lamp.Code120 | Lamp.CodeStar],
    [[120, 120], Lamp.Code120 | Lamp.CodeDoubleStar],
    [[180], Lamp.Code180],
    [[180, 75], Lamp.Code180 | Lamp.CodeStar],
    [[270], Lamp.Code270],
    [[270, 75], Lamp.Code270 | Lamp.CodeStar],
    [[270, 120], Lamp.Code270 | Lamp.CodeDoubleStar],
  ])('[SCMT-1.13] %j pulses a minute are one code, also 7 %% off and at any cycle', async (rates, lamps) => {
    expect(await decoded(rates)).toEqual([lamps]);
    expect(await decoded(rates.map((rate) => rate * 1.07), 100)).toEqual([lamps]);
    expect(await decoded(rates.map((rate) => rate * 0.93), 10)).toEqual([lamps]);
  });

  test.each([[[]], [[50]], [[95]], [[150]], [[220]], [[400]], [[75, 75]], [[180, 120]], [[270, 180]], [[0, 75]]])(
    '[SCMT-1.13] %j pulses a minute are no code',
    async (rates) => expect(await decoded(rates)).toEqual([Lamp.CodeAbsent]),
  );

  test('[SCMT-1.13] no change from one code to another shows a third, and each shows within 4 s', async () => {
    const names = ['none', '75', '120', '120*', '120**', '180', '180*', '270', '270*', '270**'];
    const sequence = names.flatMap((_, from) => names.flatMap((__, to) => (from < to ? [from, to] : []))).slice(1)
      .filter((code, index, all) => code !== all[index - 1]);
    const events = sequence.map((code, index) => ({ at_s: 25 + index * 5.13, italy: { code: names[code] } }));
    const run = await drive('scmt', { driver: 'stops', events: [{ at_s: 20, press: 'rsc' }, ...events] });
    const changes = run.all('track', 'code-changed');
    expect(changes.map(({ detail }) => detail)).toEqual(sequence);
    expect(Math.max(...changes.map(({ time_s }, index) => time_s - (events[index]?.at_s ?? 0)))).toBeLessThan(4);
  });

  test('[SCMT-1.13] the codes count down to a signal at stop', async () => {
    const run = await drive('scmt', {
      line: { ...CODED, speed_limits: [{ from_m: 0, kmh: 160 }], signals: [stopSignal(5000)] },
    });
    expect(run.all('track', 'code-changed').map(({ detail }) => detail)).toEqual([7, 5, 1]);
    expect([run.all('driver', 'code-acknowledged').length, run.brakes]).toEqual([2, []]);
  });
});

describe('supervision', () => {
  const forced = (atM: number, code: string | number) => ({ at_m: atM, italy: { code } });

  test('[SCMT-1.13] a more restrictive code must be acknowledged within 3 s, and a milder one need not', async () => {
    const omits = ['acknowledge', 'reset'];
    const run = await drive('scmt', {
      line: CODED,
      events: [forced(0, 270), hold(900, 60, omits), forced(1000, '270*'), forced(2000, 180)],
    });
    const change = run.all('track', 'code-changed').at(-1);
    expect(change?.detail).toBe(5);
    expect(run.first('emergency-brake', 'code-not-acknowledged').time_s - (change?.time_s ?? 0)).toBeCloseTo(3, 1);
    expect(run.lit(Lamp.Warning)[0]?.sounds).toBe(Sound.Code);
  });

  test('[SCMT-1.13] code 180 after 120** lowers the limit, and so must be acknowledged', async () => {
    const events = [forced(0, '120**'), hold(900, 60, ['acknowledge']), forced(1000, 180)];
    const run = await drive('scmt', { line: CODED, events });
    expect(run.first('emergency-brake').reason).toBe('code-not-acknowledged');
  });

  test('[SCMT-1.13] the limit falls to that of the new code', async () => {
    const events = [forced(0, 270), forced(2500, 180)];
    const heedless = await drive('scmt', { line: CODED, events: [hold(500, 150), ...events] });
    // 3 s to acknowledge, 3 s of build-up, and 5 km/h of margin at 0.3 m/s².
    const changeS = heedless.all('track', 'code-changed').at(-1)?.time_s ?? 0;
    expect(Math.abs(heedless.first('emergency-brake', 'ceiling-speed').time_s - changeS - 10.6)).toBeLessThan(0.7);
    const careful = await drive('scmt', { line: { ...CODED, length_m: 9000 }, events: [...events, hold(7000, 200)] });
    expect(Math.abs(careful.first('emergency-brake').speed_kmh - 120)).toBeLessThan(1);
  });

  test('[SCMT-1.14] a clear code lifts the release speed between two points', async () => {
    const run = await drive('scmt', {
      line: { ...CODED, signals: [stopSignal(2000)] },
      events: [{ at_m: 1930, signal: 'S2000', aspect: 'proceed' }, { after_s: 3, driver: { hold_kmh: 100 } }],
    });
    expect(run.first('release', 'release-lifted').position_m).toBeLessThan(1990);
    expect([run.brakes, run.lit(Lamp.ReleaseLifted).length > 0]).toEqual([[], true]);
  });

  test.each([
    ['has lost its point', { at_m: 1950, fault: 'next-balise-group-missing' }, 'signal-passed-at-stop', 2012],
    ['runs without SCMT', { at_m: 1950, failed: ['protection'] }, 'code-lost-at-stop', 2015],
  ])('[SCMT-1.13] code 75 stops a train that passes the signal and %s', async (_, fault, reason, latestM) => {
    const line = { ...CODED, signals: [stopSignal(2000)] };
    const run = await drive('scmt', { line, events: [hold(1900, 20), fault] });
    expect(run.first('emergency-brake', reason).position_m).toBeLessThan(latestM);
  });
});

describe('switching', () => {
  const line = { italy: { coded: [{ from_m: 2000, to_m: 4000 }] } };

  test('[SCMT-1.11] the driver switches RSC on and off where the track asks, and only there', async () => {
    const run = await drive('scmt', { line, events: [{ at_m: 1000, press: 'rsc' }, { at_m: 3000, press: 'rsc' }] });
    expect(run.all('driver', 'rsc-switched').map(({ detail, position_m }) => [detail, Math.floor(position_m / 100)]))
      .toEqual([[1, 20], [0, 40]]);
    expect([run.all('operating-error').length, run.brakes]).toEqual([2, []]);
  });

  test.each([
    [500, 2003],
    [3000, 4003],
  ])('[SCMT-1.11] one who stops switching at %d m is braked 6 s after %d m', async (fromM, atM) => {
    const run = await drive('scmt', { line, events: [hold(500, 36), hold(fromM, 36, ['change-over'])] });
    expect(Math.abs(run.first('emergency-brake', 'rsc-not-switched').position_m - atM - 60)).toBeLessThan(2);
  });

  test('[SCMT-1.11] a slow train under code 75 is not braked where the coded track ends', async () => {
    const ending = { signals: [stopSignal(1000)], italy: { coded: [{ from_m: 0, to_m: 920 }] } };
    const run = await drive('scmt', { line: ending, events: [hold(880, 5), { at_m: 960, driver: 'careful' }] });
    expect([run.all('driver', 'rsc-switched').length, run.brakes]).toEqual([2, []]);
  });

  test('[SCMT-7.1] failed RSC shows no code and is not asked for', async () => {
    const run = await drive('scmt', { line, events: [{ at_s: 0, failed: ['rsc'] }] });
    expect([run.lit(CODE_LAMPS | Lamp.Rsc), run.brakes, run.arrives]).toEqual([[], [], true]);
  });
});

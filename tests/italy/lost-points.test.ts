// Lost information points and the restart procedures (annex 4, section 5; annex 5, section 7).
import { describe, expect, test } from 'vitest';
import { Lamp } from '../../host/generated/frames.js';
import { CODED, drive, hold } from './support.js';

const MISSING = 'next-balise-group-missing';
const lineWith = (kind: string, more: object = {}) => ({
  speed_limits: [{ from_m: 0, kmh: 80 }],
  signals: [{ name: 'A', at_m: 2000, italy: { kind } }, { name: 'B', at_m: 4000 }],
  ...more,
});
/** The point at 1970 m announces signal A, and the next is the signal's own. */
const lose = (kind: string) => ({ at_m: kind === 'distant' ? 1950 : 1980, fault: MISSING });
const LINE = lineWith('absolute-block');

describe('restart procedures', () => {
  test.each([
    ['[SCMT-5.a]', 'scmt', 'permissive-block', 'a'],
    ['[SCMT-5.b]', 'scmt', 'absolute-block', 'b'],
    ['[SCMT-5.b]', 'scmt', 'level-crossing', 'b'],
    ['[SCMT-5.c]', 'scmt', 'departure', 'c'],
    ['[SCMT-5.d]', 'scmt', 'disabled-station-departure', 'd'],
    ['[SCMT-5.e]', 'scmt', 'letter-a', 'e'],
    ['[SCMT-5.f]', 'scmt', 'staffed-block-post', 'f'],
    ['[SCMT-5.g]', 'scmt', 'letter-d', 'g'],
    ['[SCMT-5.h]', 'scmt', 'letter-p', 'h'],
    ['[SCMT-5.i]', 'scmt', 'distant', 'i'],
    ['[SSC-7.a]', 'ssc', 'permissive-block', 'a'],
    ['[SSC-7.a]', 'ssc', 'absolute-block', 'a'],
    ['[SSC-7.b]', 'ssc', 'departure', 'b'],
    ['[SSC-7.c]', 'ssc', 'disabled-station-departure', 'c'],
    ['[SSC-7.d]', 'ssc', 'letter-a', 'd'],
    ['[SSC-7.f]', 'ssc', 'staffed-block-post', 'f'],
    ['[SSC-7.g]', 'ssc', 'letter-d', 'g'],
    ['[SSC-7.h]', 'ssc', 'letter-p', 'h'],
    ['[SSC-7.i]', 'ssc', 'distant', 'i'],
  ])('%s %s names for a %s point the procedure %s', async (_, system, kind, letter) => {
    const run = await drive(system, { line: lineWith(kind === 'distant' ? 'departure' : kind), events: [lose(kind)] });
    expect(run.all('track').map(({ reason }) => reason)).toEqual([`${system}-restart-${letter}`]);
    expect(run.samples.findLast(({ lamps }) => lamps & Lamp.Rearm)?.text).toBe(`PI-${letter}`);
    expect([run.brakes.length, run.first('brake-released').speed_kmh, run.arrives]).toEqual([1, 0, true]);
    // On sight to the next main signal; after a distant point, until the next point tells the aspect.
    expect(Math.floor(run.all('mode').at(-1)?.position_m ?? 0)).toBe(kind === 'distant' ? 2003 : 4003);
    expect(run.samples.at(-1)?.text).toBe('');
  });

  test.each([
    ['[SCMT-5.b]', 'scmt'],
    ['[SSC-7.a]', 'ssc'],
  ])('%s %s supervises the running on sight', async (_, system) => {
    const run = await drive(system, { line: LINE, events: [lose('signal'), hold(3000, 60)] });
    expect(run.brakes[1]).toMatchObject({ reason: 'ceiling-speed', mode: 'OS' });
    expect(Math.round(run.brakes[1]?.speed_kmh ?? 0)).toBe(35);
  });

  test('[SCMT-5.b] a code ends the running on sight', async () => {
    const events = [{ at_m: 1700, italy: { code: 'none' } }, lose('signal'), { at_m: 2600, italy: { code: 270 } }];
    const run = await drive('scmt', { line: lineWith('absolute-block', CODED), events });
    expect(run.all('mode').at(-1)).toMatchObject({ mode: 'FS', reason: 'code-changed' });
    const other = await drive('scmt', { line: lineWith('departure', CODED), events });
    expect(other.all('mode').at(-1)).toMatchObject({ mode: 'FS', reason: 'track-data' });
  });
});

describe.each([['[SCMT-5.1]', 'scmt'], ['[SSC-7.1]', 'ssc']])('%s %s brakes to a stop', (_, system) => {
  test.each([
    [{ fault: MISSING }, 'group-missed'],
    [{ fault: 'next-balise-missing', balise: 1 }, 'group-missed'],
    [{ fault: 'next-balise-missing', balise: 2 }, 'group-missed'],
    [{ fault: 'next-balise-group-foreign' }, 'point-foreign'],
    [{ fault: 'next-balises-swapped' }, 'point-foreign'],
    [{ fault: 'next-balise-group-displaced', by_m: -15 }, 'group-outside-window'],
    [{ fault: 'bit-errors', bits: 300, for_s: 5 }, 'group-missed'],
    [{ signal: 'A', aspect: 'dark' }, 'default-telegram'],
  ])('on %j', async (fault, cause) => {
    const presses = [2050, 2150].map((atM) => ({ at_m: atM, press: 'reset' }));
    const run = await drive(system, { line: LINE, events: [hold(1000, 75), { at_m: 1977, ...fault }, ...presses] });
    expect(run.first('fault', cause).time_s).toBe(run.first('emergency-brake', 'point-lost').time_s);
    expect(run.first('emergency-brake').position_m).toBeLessThan(2015);
    expect([run.all('brake-released'), run.end.speed_kmh]).toEqual([[], 0]);
  });

  test('when the first point of a run is incomplete', async () => {
    const run = await drive(system, { events: [{ at_s: 0, fault: 'next-balise-missing' }] });
    expect(run.first('fault').reason).toBe('group-incomplete');
    expect(run.first('track').reason).toBe(system === 'scmt' ? 'scmt-restart-b' : 'ssc-restart-a');
    expect(run.brakes.map(({ reason }) => reason)).toEqual(['point-lost']);
  });

  test('but not when the service begins between the two balises of a point', async () => {
    const run = await drive(system, { line: { ...LINE, length_m: 4100 }, start: { at_m: 2001.5 } });
    expect([run.first('fault').reason, run.brakes, run.arrives]).toEqual(['group-incomplete', [], true]);
  });

  test('when two points have changed places', async () => {
    const run = await drive(system, { line: LINE, events: [{ at_m: 1000, fault: 'next-balise-groups-swapped' }] });
    expect([run.brakes[0]?.reason, run.arrives]).toEqual(['point-lost', true]);
  });
});

test('[SCMT-5.2] with a code on board a lost point is only recorded', async () => {
  const run = await drive('scmt', { line: lineWith('absolute-block', CODED), events: [lose('signal')] });
  expect([run.all('fault').map(({ reason }) => reason), run.brakes, run.end.mode]).toEqual([
    ['group-missed'],
    [],
    'FS',
  ]);
});

test('[SCMT-5.2] limits that are known still hold once all announced points are lost', async () => {
  const line = { ...CODED, temporary_restrictions: [{ from_m: 3200, to_m: 3400, kmh: 30 }] };
  const losses = [1500, 1900, 2300, 2700, 3100].map((atM) => ({ at_m: atM, fault: MISSING }));
  const run = await drive('scmt', { line, events: [hold(1000, 90), ...losses] });
  expect(run.first('emergency-brake')).toMatchObject({ reason: 'speed-target', mode: 'UN' });
});

test.each([
  ['has not been 75', { at_m: 0, italy: { code: 180 } }, 1],
  ['has followed code 75', { at_m: 1930, signal: 'A', aspect: 'auxiliary' }, 0],
])('[SCMT-5.2] the lost point of a signal at stop, with a code that %s', async (_, change, tripCount) => {
  const line = { ...CODED, length_m: 2500, signals: [{ name: 'A', at_m: 2000, danger_point_m: 2200, aspect: 'stop' }] };
  const run = await drive('scmt', { line, events: [hold(300, 28), change, lose('signal')] });
  expect(run.brakes.map(({ reason }) => reason)).toEqual(Array(tripCount).fill('signal-passed-at-stop'));
});

test('[SCMT-5.2] coded track does not help a train whose RSC has failed', async () => {
  const run = await drive('scmt', {
    line: lineWith('absolute-block', CODED),
    events: [{ at_s: 0, failed: ['rsc'] }, lose('signal')],
  });
  expect(run.first('emergency-brake').reason).toBe('point-lost');
});

test('[SSC-7.2] the DGN lamp outlasts the end of the equipped line', async () => {
  const line = lineWith('departure', { italy: { unequipped: [{ from_m: 2100, to_m: 6000 }] } });
  const run = await drive('ssc', { line, events: [hold(1000, 75), lose('signal')] });
  expect([run.end.mode, run.samples.at(-1)?.text]).toEqual(['UN', 'PI-b']);
  expect(run.lit(Lamp.Diagnostic).at(-1)?.kmh).toBe(0);
});

test('[SSC-7.2] the DGN lamp flashes from the loss until the brake is re-armed', async () => {
  const run = await drive('ssc', { line: LINE, events: [lose('signal')] });
  const [fromS, toS] = [run.first('emergency-brake').time_s, run.first('brake-released').time_s];
  const lit = run.lit(Lamp.Diagnostic).map(({ timeS }) => timeS);
  expect(Math.abs(lit.length - (toS - fromS))).toBeLessThan(3);
  expect([Math.min(...lit) >= fromS, Math.max(...lit) < toS]).toEqual([true, true]);
  expect((await drive('scmt', { line: LINE, events: [lose('signal')] })).lit(Lamp.Diagnostic)).toEqual([]);
});

// Every cell of the three railways' tables for running on with failed protection.
import { describe, expect, test } from 'vitest';
import { breaches } from '../../host/jobs/log/breaches.js';
import { entryOf, type Entry } from '../../host/protocol/log/entries.js';
import { CODED, drive, hold } from './support.js';

const NONE = -1;
const SBB_SYSTEMS = ['zbms', 'etcs'];
const vehicle = { max_speed_kmh: 160, zbms: { reduced_kmh: 100 } };
const details = (run: Awaited<ReturnType<typeof drive>>) => run.all('fault', 'running-on').map(({ detail }) => detail);
const reasons = (run: Awaited<ReturnType<typeof drive>>) => run.all('breach').map(({ reason }) => reason);

/** Checks the recorded limit, that it is enforced 5 km/h higher, and whether the run ends at the next station. */
async function expectCell(system: string, situation: object[], kmh: number, toStation: boolean) {
  const station = [{ at_m: 1200, station: 'suitable' }, { at_m: 1400, station: 'none' }];
  // Only with a code on board does RSC count for a lone driver.
  const line = { length_m: 3500, ...(system === 'scmt' && kmh === 100 && CODED) };
  const slow = await drive(system, { vehicle, line, events: [...situation, hold(400, 28), ...station] });
  expect(details(slow).slice(toStation ? -2 : -1)).toEqual(toStation ? [kmh, 0] : [kmh]);
  expect([reasons(slow), slow.arrives]).toEqual(toStation ? [['beyond-station'], false] : [[], true]);
  const fast = await drive(system, { vehicle, line, events: [...situation, hold(400, 159)] });
  if (kmh === NONE) expect([fast.brakes, fast.topKmh > 158]).toEqual([[], true]);
  else expect(Math.abs(fast.first('emergency-brake', 'ceiling-speed').speed_kmh - (kmh + 5))).toBeLessThan(1);
}

const failure = (failed: string[], isAccompanied: boolean, more: object = {}) =>
  ({ at_s: 0, failed, second_person: isAccompanied, ...more });
/** The driver stays excluded, as ordered, from the start to beyond the end of the line. */
const byOrder = (failed: string[], isAccompanied: boolean) => [
  failure(failed, isAccompanied, { driver: { style: 'stops', omits: ['release'] } }),
  { at_s: 20, press: 'exclude-stretch' },
  { at_s: 21, driver: { hold_kmh: 28 } },
];

describe('SCMT', () => {
  test.each([
    ['[SCMT-7.1]', ['rsc'], false, 150, false],
    ['[SCMT-7.1]', ['rsc'], true, 150, false],
    ['[SCMT-7.1]', ['rsc', 'vigilance'], false, 150, false],
    ['[SCMT-7.1]', ['rsc', 'vigilance'], true, 150, false],
    ['[SCMT-7.1]', ['protection', 'rsc'], true, 150, false],
    ['[SCMT-7.1]', ['protection', 'rsc', 'vigilance'], true, 150, false],
    ['[SCMT-7.2]', ['protection'], true, NONE, false],
    ['[SCMT-7.2]', ['protection', 'vigilance'], true, NONE, false],
    ['[SCMT-7.3]', ['protection'], false, 100, false],
    ['[SCMT-7.4]', ['protection', 'rsc'], false, 50, false],
    ['[SCMT-7.5]', ['protection', 'rsc', 'vigilance'], false, 50, true],
    ['[SCMT-7.5]', ['protection', 'vigilance'], false, 50, true],
    ['', ['vigilance'], false, NONE, false],
    ['', ['vigilance'], true, NONE, false],
  ])('%s failed %j, second person %s: %d km/h, only to a station %s', (_, failed, isAccompanied, kmh, toStation) =>
    expectCell('scmt', [failure(failed, isAccompanied)], kmh, toStation));

  test.each([
    [false, 100],
    [true, NONE],
  ])('[SCMT-4.2] excluded by order, second person %s: %d km/h', (isAccompanied, kmh) =>
    expectCell('scmt', byOrder([], isAccompanied), kmh, false),
  );

  test('[SCMT-7.1] without RSC, the lower limits of the mode still hold', async () => {
    const line = { italy: { unequipped: [{ from_m: 500, to_m: 6000 }] } };
    const run = await drive('scmt', { line, events: [failure(['rsc'], true), hold(600, 159)] });
    expect(Math.round(run.first('emergency-brake', 'ceiling-speed').speed_kmh)).toBe(105);
  });

  test('[SCMT-7.2] failed SCMT heeds no point, and RSC and vigilance work on', async () => {
    const line = { italy: { coded: [{ from_m: 0, to_m: 6000 }] } };
    const run = await drive('scmt', { line, events: [failure(['protection'], false), hold(2000, 60, ['vigilance'])] });
    expect([run.all('balise-group'), run.first('track', 'code-changed').mode, run.brakes[0]?.reason]).toEqual([
      [],
      'UN',
      'vigilance',
    ]);
  });
});

describe('SSC', () => {
  test.each([
    ['[SSC-9.1]', ['protection'], true, NONE, false],
    ['[SSC-9.1]', ['protection', 'vigilance'], true, NONE, false],
    ['[SSC-9.2]', ['protection'], false, 50, false],
    ['[SSC-9.3]', ['protection', 'vigilance'], false, 50, true],
  ])('%s failed %j, second person %s: %d km/h, only to a station %s', (_, failed, isAccompanied, kmh, toStation) =>
    expectCell('ssc', [failure(failed, isAccompanied)], kmh, toStation));

  test.each([
    ['[SSC-10.1] [SSC-10.3]', [], true, NONE, false],
    ['[SSC-10.1]', ['vigilance'], true, NONE, false],
    ['[SSC-10.2] [SSC-10.3]', [], false, 100, false],
    ['[SSC-10.2]', ['vigilance'], false, 50, true],
  ])(
    '%s excluded by order, failed %j, second person %s: %d km/h, only to a station %s',
    (_, failed, isAccompanied, kmh, toStation) => expectCell('ssc', byOrder(failed, isAccompanied), kmh, toStation),
  );
});

describe.each(SBB_SYSTEMS)('SBB with %s', (system) => {
  test.each([
    ['[SBB-2.3.1]', true, false, 80, false],
    ['[SBB-2.3.1]', true, true, 80, false],
    ['[SBB-2.3.2] [SBB-2.2.2]', false, false, 40, true],
    ['[SBB-2.3.2] [SBB-2.1.2]', false, true, 40, false],
  ])(
    '%s second person %s, to the depot %s: %d km/h, only to a station %s',
    (_, isAccompanied, isDepotRun, kmh, toStation) =>
      expectCell(system, [failure(['protection'], isAccompanied, { depot_run: isDepotRun })], kmh, toStation),
  );

  test.each([false, true])(
    '[SBB-2.1.1] [SBB-2.1.2] second person %s: from an origin only to the depot', async (isAccompanied) => {
    const atOrigin = (isDepotRun: boolean) => drive(system, {
      vehicle, line: { length_m: 600 }, driver: { hold_kmh: 15 },
      events: [failure(['protection'], isAccompanied, { station: 'origin', depot_run: isDepotRun }),
        { at_m: 300, station: 'none' }],
    });
    const refused = await atOrigin(false);
    expect([reasons(refused), refused.brakes.length, refused.end.position_m < 103]).toEqual([
      ['departure-forbidden'],
      1,
      true,
    ]);
    const toDepot = await atOrigin(true);
    expect([reasons(toDepot), toDepot.brakes, toDepot.arrives]).toEqual([[], [], true]);
  });

  test('[SBB-2.1.1] a train may run into its turning station, but not out of it', async () => {
    const run = await drive(system, {
      vehicle,
      events: [
        failure(['protection'], true), hold(400, 60), { at_m: 1000, station: 'origin' },
        { at_m: 1200, driver: 'stops' }, { at_rest: true, driver: { hold_kmh: 20 } },
      ],
    });
    expect(reasons(run)).toEqual(['departure-forbidden']);
    expect(run.first('breach').position_m).toBeGreaterThan(1300);
  });

  test.each([[false, ['reset-omitted']], [true, []]])(
    '[SBB-2.0] after a fault, with reset %s, running on is %j', async (resets, expected) => {
    const reset = resets ? [{ after_s: 1, power: 'off' }, { after_s: 2, power: 'on' }] : [];
    const run = await drive(system, {
      vehicle, line: { length_m: 2000 },
      events: [{ at_m: 1000, fault: 'late-cycle' }, { at_rest: true, driver: 'stops' }, ...reset,
        { after_s: 2, isolation: true, driver: { hold_kmh: 30 } }],
    });
    expect([reasons(run), run.arrives]).toEqual([expected, true]);
  });

  test('[SBB-1.1] a vehicle that does not lead has no limit', async () => {
    const run = await drive(system, {
      vehicle,
      driver: { hold_kmh: 100 },
      events: [{ at_s: 0, non_leading: true, isolation: true }],
    });
    expect([run.topKmh > 99, reasons(run)]).toEqual([true, []]);
  });
});

describe('in isolation', () => {
  test.each([
    ...SBB_SYSTEMS.flatMap((system) => [[system, false, 40], [system, true, 80]] as const),
    ['scmt', false, 50], ['scmt', true, 150], ['ssc', false, 50],
  ] as const)(
    '[SBB-2.3.3] %s, second person %s: each breach of %d km/h is marked and none braked',
    async (system, isAccompanied, kmh) => {
    const entries: Entry[] = [];
    const run = await drive(system, {
      vehicle, line: { length_m: 12_000 }, driver: { hold_kmh: kmh - 4 },
      events: [
        { at_s: 0, isolation: true, second_person: isAccompanied },
        hold(2000, kmh + 3), hold(4000, kmh - 4), hold(6000, kmh + 9), hold(8000, kmh - 4),
      ],
    }, { onLogRecord: (record) => entries.push(entryOf(record, entries.length)) });
    expect([run.brakes, run.arrives]).toEqual([[], true]);
    breaches.mark?.(entries);
    expect(entries.flatMap(({ notes }) => notes).map((note) => note.replace(/ for \d+ s$/, '')))
      .toEqual([3, 9].map((excess) => `breach in isolation: above ${kmh} km/h, up to ${kmh + excess} km/h`));
    expect(breaches.summarise?.(entries)).toEqual(['2 breaches of the rules for failed protection']);
  });

  test.each(['late-cycle', 'corrupt-frame', 'lost-frame'])(
    '[SBB-2.3.3] a unit that failed by %s still records speeds',
    async (fault) => {
      const run = await drive('zbms', {
        vehicle,
        line: { length_m: 3000 },
        events: [{ at_m: 1000, fault }, { at_rest: true, isolation: true, driver: { hold_kmh: 55 } }, hold(2500, 30)],
      });
      expect(reasons(run)).toEqual(['reset-omitted', 'failure-limit-exceeded']);
      expect(run.first('driver', 'breach-ended').detail).toBe(55);
    },
  );

  test('a careful driver keeps to the table, and stays in the first suitable station', async () => {
    const run = await drive('zbms',
      { vehicle, events: [{ at_s: 0, isolation: true }, { at_m: 2000, station: 'suitable' }] });
    expect([reasons(run), run.topKmh > 38, run.end.speed_kmh, run.end.position_m < 2100]).toEqual([[], true, 0, true]);
  });
});

test("an operator's own table replaces the railway's, and the limit ends with the failure", async () => {
  const own = { ...vehicle, failed_protection: { rules: [{ when: ['unprotected'], kmh: 25 }] } };
  const run = await drive('zbms', {
    vehicle: own,
    events: [failure(['protection'], false), { at_m: 1000, failed: [] }],
  });
  expect([details(run), run.first('driver', 'protection-restored').speed_kmh < 25, run.topKmh > 100]).toEqual([
    [25],
    true,
    true,
  ]);
});

import { describe, expect, it } from 'vitest';
import { emptyRecord } from '../../host/jobs/campaign/driver-rate.js';
import { aimsOf, generate, isApproved } from '../../host/jobs/campaign/generate.js';
import { Tally } from '../../host/jobs/campaign/tally.js';
import { scenarioSchema } from '../../host/systems/schemas.js';

const runsOf = (count, rare = [], seed = 1) =>
  Array.from({ length: count }, (_, index) => generate({ system: 'zbms', seed, run: index + 1, rare }));
const RUNS = runsOf(200);
const valuesOf = (pick) => [...new Set(RUNS.flatMap(pick))].filter((value) => value !== undefined);
const events = (pick) => valuesOf((run) => run.events.map(pick));

describe('200 runs of ZBMS have', () => {
  it('adhesion up to 73 per mille and rack up to 250, both up and down', () => {
    const range = (hasRack) => {
      const slopes = valuesOf(({ line }) => (!!line.rack_sections === hasRack ? line.gradients : []));
      return [Math.min, Math.max].map((extreme) => extreme(...slopes.map(({ permille }) => permille)));
    };
    expect([range(false), range(true)]).toEqual([[-73, 73], [-250, 250]]);
  });

  it('every release, both kinds of point section, restrictions and both directions', () => {
    expect(valuesOf(({ line }) => line.signals.map(({ release }) => release)).sort())
      .toEqual(['infill', 'loop', 'loop-after-stop', 'manual']);
    expect(valuesOf(({ line }) => line.point_sections?.[0].by).sort()).toEqual(['balises', 'magnets']);
    expect(valuesOf(({ line }) => line.temporary_restrictions?.[0]?.direction).sort()).toEqual(['both', 'down', 'up']);
    expect(valuesOf(({ start }) => start.direction).sort()).toEqual(['down', 'up']);
  });

  it('every kind of driver', () => {
    expect([...valuesOf(({ driver }) => driver), ...events(({ driver }) => driver)])
      .toEqual(expect.arrayContaining(['careful', 'late', 'heedless', 'overlooks-signals', 'coasts', 'random-keys']));
  });

  it('every fault', () => {
    expect(events(({ fault }) => fault)).toEqual(expect.arrayContaining([
      'slip', 'slide', 'wheel-diameter-error', 'sensor-dead', 'next-balise-group-missing', 'next-balise-missing',
      'next-balise-group-displaced', 'next-balises-swapped', 'next-balise-groups-swapped', 'bit-errors', 'bit-slips',
      'next-balise-group-foreign', 'loop-drop-out', 'service-brake-fails', 'cycle-jitter', 'power-loss', 'wet-rail',
    ]));
    expect(events(({ aspect }) => aspect).sort()).toEqual(['auxiliary', 'dark', 'proceed', 'stop']);
  });

  it.each(['slip', 'slide'])('a %s of 30 percent for 10 s, on either axle and on both', (wanted) => {
    const axles = events(({ fault, percent, for_s, sensor = 'both' }) =>
      (fault === wanted && percent === 30 && for_s === 10 ? sensor : undefined));
    expect(new Set(axles)).toEqual(new Set([1, 2, 'both']));
  });

  it('counters that start just before their sign bit and their top', () => {
    expect(valuesOf(({ start }) => start.sequence && Math.round(start.sequence / 2 ** 31)).sort()).toEqual([1, 2]);
    expect(valuesOf(({ start }) => start.uptime_s && Math.round(start.uptime_s / 2147.5)).sort()).toEqual([1, 2]);
  });

  it('operations of the exhaustive search', () => {
    expect(events(({ note }) => note)).toEqual(expect.arrayContaining([
      'change-ends', 'reopen-cab', 'begin-shunting', 'reverse', 'power-dip', 'isolate-and-restart', 'miss-group',
      'signal-goes-dark',
    ]));
  });

  it('only lines that a planner could approve', () => {
    expect(RUNS.filter((run) => !isApproved(scenarioSchema.parse(run))).map(({ name }) => name)).toEqual([]);
  });
});

it('a seed gives the same runs again, and another seed other ones', () => {
  expect(runsOf(3)).toEqual(RUNS.slice(0, 3));
  expect(runsOf(1, [], 2)[0].line).not.toEqual(RUNS[0].line);
});

it('an aim that the runs have missed is reported, and its ingredient then comes more often', () => {
  const aims = aimsOf('zbms');
  const tally = new Tally(aims);
  const reached = aims.filter((aim) => aim !== 'mode: NP');
  tally.add({ seconds: 1, violations: [], exemptions: [], reached, driver: emptyRecord() });
  expect([tally.rare, tally.coverage.missed]).toEqual([['mode: NP'], ['mode: NP']]);
  const withPowerLoss = (runs) => runs.filter((run) => run.events.some((e) => e.fault === 'power-loss' && e.for_s));
  // Three draws at 8 % in the 80 % of runs that have faults: 18 % against 6 %.
  expect(withPowerLoss(runsOf(100, tally.rare)).length / 100).toBeGreaterThan(0.11);
  expect(withPowerLoss(RUNS).length / 200).toBeLessThan(0.11);
});

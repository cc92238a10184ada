// Two properties on random lines: a careful driver is never braked, and a heedless one stays short of danger points.
import { describe, expect, test } from 'vitest';
import { randomRun } from './random-lines.js';
import { drive } from './support.js';

const SEEDS = Array.from({ length: Number(process.env.ITALY_SEEDS ?? 12) }, (_, index) => index + 1);

describe.each(['scmt', 'ssc'])('%s', (system) => {
  test.each(SEEDS)('a careful driver is never braked on line %d', async (seed) => {
    const { clearings, wheelError, parts } = randomRun(seed);
    const driver = seed % 3 === 0 ? 'random-keys' : 'careful';
    const run = await drive(system, { ...parts, driver, events: [wheelError, ...clearings], max_time_s: 5000 });
    expect([run.brakes, run.ending]).toEqual([[], 'end-of-line']);
  });

  test.each(SEEDS)('a driver who overlooks signals passes no danger point on line %d', async (seed) => {
    const { wheelError, holdKmh, parts } = randomRun(seed);
    const sign = parts.start.direction === 'up' ? 1 : -1;
    const signals = parts.line.signals.map((signal, index, all) =>
      index === all.length - 1 ? { ...signal, aspect: 'stop' } : signal,
    );
    const stop = signals.find(({ aspect }) => aspect === 'stop')!;
    const lapse = {
      at_m: stop.at_m - sign * 450,
      driver: seed % 2 === 0 ? 'overlooks-signals' : { hold_kmh: holdKmh },
    };
    const line = { ...parts.line, signals };
    const run = await drive(system, { ...parts, line, events: [wheelError, lapse], max_time_s: 5000 });
    expect([run.brakes.length, run.end.speed_kmh]).toEqual([1, 0]);
    expect(sign * run.end.position_m).toBeLessThan(sign * stop.danger_point_m);
  });
});

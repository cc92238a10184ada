import { describe, expect, it } from 'vitest';
import { WheelReading } from '../../host/generated/frames.js';
import { Wheels } from '../../host/simulator/wheels.js';

// A pulse of exactly 1 cm. The sensors start 0.3 and 0.7 of a pulse past an edge.
const OPTIONS = { diameterMm: 1000 / Math.PI, pulsesPerTurn: 100 };

function read(wheels) {
  const readings = [new WheelReading(), new WheelReading()];
  wheels.write(readings);
  return readings.map(({ count, edgeUs }) => [count, edgeUs]);
}

describe('the simulated wheels', () => {
  it('time the last edge in both directions, and wrap', () => {
    const [forwards, backwards] = [new Wheels({ ...OPTIONS, startCount: 2 ** 32 - 1 }), new Wheels(OPTIONS)];
    forwards.roll(0.03, 2 ** 32 - 1000, 2 ** 32 + 28_999);
    backwards.roll(-0.03, 0, 29_999);
    expect(read(forwards)).toEqual([[2, 25_999], [2, 21_999]]);
    expect(read(backwards)).toEqual([[2 ** 32 - 3, 22_999], [2 ** 32 - 3, 26_999]]);
  });

  it('follow a constant acceleration to the microsecond', () => {
    const wheels = new Wheels(OPTIONS);
    for (let step = 0; step < 9; step++) wheels.roll(((step + 1) ** 2 - step ** 2) / 200, step * 1e5, (step + 1) * 1e5);
    // 1 m/s² for 0.9 s is 0.405 m; the last edges lie at 0.397 and 0.403 m.
    expect(read(wheels)).toEqual([[40, 0.397], [41, 0.403]].map(([n, m]) => [n, Math.floor(Math.sqrt(2 * m) * 1e6)]));
  });

  it('finish each recovery on a wet rail, even if the brake comes and goes', () => {
    const wheels = new Wheels(OPTIONS);
    wheels.setSlideProtection({ percent: 30, riseS: 0.5 });
    let [awayS, longestS, deepest] = [0, 0, 0];
    for (let step = 0; step < 1000; step++) {
      wheels.roll(0.2, step * 20_000, (step + 1) * 20_000, step % 20 < 18);
      awayS = wheels.slipPercent(0) < -5 ? awayS + 0.02 : 0;
      [longestS, deepest] = [Math.max(longestS, awayS), Math.max(deepest, -wheels.slipPercent(0))];
    }
    expect(deepest).toBeGreaterThan(15);
    // One ramp and one recovery.
    expect(longestS).toBeLessThan(0.9);
  });

  it('count less on a larger wheel, more on a slipping one, and nothing when dead', () => {
    const wheels = new Wheels(OPTIONS);
    const countsAfter = (distanceM) => {
      wheels.roll(distanceM, 0, 1e6);
      return read(wheels).map(([count]) => count);
    };
    wheels.setDiameterError(2, 0);
    expect(countsAfter(102)).toEqual([10_000, 10_200]);
    wheels.setSlip(30);
    wheels.kill(1);
    expect(countsAfter(102)).toEqual([23_000, 10_200]);
    wheels.revive(1);
    wheels.setSlip(-100, 0);
    expect(countsAfter(1)).toEqual([23_000, 10_330]);
  });
});

// What the simulator does to wheels and brakes, against hand calculations.
import { describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { parseScenario, runScenario } from '../../host/index.js';
import { Slip } from '../../host/simulator/slip.js';

/** The slip in per cent after each step of 0.1 s. */
const follow = (slip, steps, isBraking = true) => Array.from({ length: steps }, () => {
  slip.advance(0.1, isBraking);
  return Math.round(slip.share * 1e4) / 100 + 0;
});

function onWetRail(riseS, seed = 1) {
  const slip = new Slip();
  slip.protect({ percent: 19, riseS, recoveryS: undefined, random: new Random(seed) });
  return slip;
}

describe('a simulated wheel', () => {
  it('builds up a slip, holds it and loses it', () => {
    const slip = new Slip();
    slip.moveTo(20, 0.4);
    expect(follow(slip, 5)).toEqual([5, 10, 15, 20, 20]);
    slip.moveTo(0, 0.05);
    // 10 % on average for half of the step.
    expect(slip.advance(0.1, false)).toBeCloseTo(0.05, 9);
  });

  it('on a wet rail ramps and recovers for as long as the train brakes', () => {
    const slip = onWetRail(0.2);
    expect(follow(slip, 2, false)).toEqual([0, 0]);
    expect(follow(slip, 8)).toEqual([-9.5, -19, -15, -11, -7, -3, -11, -19]);
    expect(follow(slip, 5, false)).toEqual([-14.25, -9.5, -4.75, 0, 0]);
  });

  it('draws each ramp between 0.3 and 1.5 s', () => {
    const slides = follow(onWetRail(undefined), 3000);
    const peaks = slides.flatMap((slide, at) => (slide > slides[at - 1] && slide >= slides[at + 1] ? [at] : []));
    const periods = peaks.slice(1).map((at, index) => at - peaks[index]);
    expect([Math.min(...periods), Math.max(...periods)]).toEqual([7, 19]);
  });
});

describe('the rack brakes', () => {
  const brakes = (ms2) => ({ build_up_s: 1, deceleration_ms2: ms2 });
  const vehicle = {
    length_m: 20, max_speed_kmh: 60, traction: { acceleration_ms2: 1 },
    brake_models: [{ emergency: brakes(1), service: brakes(0.5) }], rack: { emergency: brakes(3), service: brakes(2) },
  };

  it.each([['rack', 500, 2], ['adhesion', 500, 0.5], ['rack', 10, 0.5]])(
    'in the %s regime, with a rack to %d m, give %d m/s²', async (regime, toM, ms2) => {
      const { end } = await runScenario(parseScenario({
        vehicle, line: { length_m: 600, rack_sections: [{ from_m: 0, to_m: toM, downhill_kmh: [17, 22, 27] }] },
        start: { at_m: 100 }, driver: 'absent',
        events: [{ at_s: 0, isolation: true, regime }, { at_s: 2, lever: 1 }, { at_s: 6, lever: -1 }],
      }));
      // 8 m to reach 4 m/s, and v² / 2a to stop.
      expect(end.position_m).toBeCloseTo(108 + 8 / ms2, 0);
    });
});

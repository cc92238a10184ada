// Stops under wheel-slide protection: the odometer alone on pulses of its own model, and whole units in the simulator.
import { describe, expect, it } from 'vitest';
import { parseScenario, runScenario } from '../../host/index.js';
import { Wheels } from '../../host/simulator/wheels.js';
import { Rig } from './rig.js';
import { FAMILIES, SLOW_DESCENTS, stopsOf } from './wet-families.js';

const STOPS = Number(process.env.WET_STOPS ?? 10);
const most = (stops, pick) => Math.max(...stops.map(pick));
const mean = (stops, pick) => stops.reduce((sum, stop) => sum + pick(stop), 0) / stops.length;

describe('[ZBMS-17.6.3] under wheel-slide protection', () => {
  it.each(Object.keys(FAMILIES))('stops %s keep the truth inside, with no fault and no overspeed', (family) => {
    const stops = stopsOf(FAMILIES[family], STOPS);
    const figures = {
      outsideMm: most(stops, ({ outsideMm }) => outsideMm),
      fromAnyFixMm: most(stops, ({ rig }) => rig.mostOutsideMm),
      faults: stops.filter(({ rig: { unit }, options }) =>
        unit.isLost() || unit.hasFailedSensor() !== Number(options.dead !== undefined)).length,
      over5Kmh: stops.filter(({ overKmh }) => overKmh > 5).length,
      aheadShare: mean(stops, ({ aheadM }) => aheadM) / mean(stops, ({ runM }) => runM),
      behindShare: mean(stops, ({ behindM }) => behindM) / mean(stops, ({ runM }) => runM),
    };
    if (process.env.WET_STOPS) console.log(family, JSON.stringify(figures));
    expect(figures).toMatchObject({ outsideMm: 0, faults: 0 });
    // Less than the least tolerance of a balise, wherever in the stop one lies.
    expect(figures.fromAnyFixMm).toBeLessThan(1000);
    expect(figures.over5Kmh).toBeLessThanOrEqual(STOPS / 10);
    expect(figures.aheadShare).toBeLessThan(0.12);
  }, 600_000);

  it.each(Object.keys(SLOW_DESCENTS))('shallow slides show while a slow train %s speed under the brake', (family) => {
    for (const { options: { seed }, outsideMm, rig } of stopsOf(SLOW_DESCENTS[family], STOPS)) {
      expect([seed, outsideMm, rig.mostOutsideMm, rig.reasons[0]]).toEqual([seed, 0, 0, 'slip-began']);
    }
  }, 600_000);

  it.each([10, 20, 30])('a power-on in the middle of a slide of %i per cent keeps the truth inside', (percent) => {
    for (const [speedMS, riseS] of [[8, 0.35], [8, 1.5], [20, 0.35], [20, 1.5]]) {
      for (let sinceS = 0.1; sinceS < riseS + 0.4; sinceS += 0.15) {
        const wheels = new Wheels({ diameterMm: 810, pulsesPerTurn: 200 });
        wheels.setSlideProtection({ percent, riseS });
        wheels.roll = (distanceM, fromUs, toUs) => Wheels.prototype.roll.call(wheels, distanceM, fromUs, toUs, true);
        wheels.roll(speedMS * sinceS, 0, sinceS * 1e6);
        const rig = new Rig({ speedMS, wheels, startUs: Math.ceil(sinceS * 1e6) });
        rig.checksSpeed = false;
        let outsideMm = 0;
        rig.run(0.06, -1.2).run(5, -1.2, () => {
          const { now: { distanceMm, towardsAMm }, unit } = rig;
          const reachMm = distanceMm + towardsAMm + unit.unsettledMm() + unit.resolutionMm();
          outsideMm = Math.max(outsideMm, rig.positionM * 1000 - reachMm);
        });
        expect([speedMS, riseS, sinceS, outsideMm]).toEqual([speedMS, riseS, sinceS, 0]);
      }
    }
  });

  const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
  const brake_models = [{ emergency: brake(1.5, 1.2), service: brake(2, 0.9) }];
  const isOverspeed = ({ event, reason }) => event === 'emergency-brake' && reason === 'ceiling-speed';
  const run = (system, line, events) => runScenario(parseScenario({
    system, line: { length_m: 2000, speed_limits: [{ from_m: 0, kmh: 80 }], ...line }, events, max_time_s: 170,
    vehicle: { length_m: 50, max_speed_kmh: 80, brake_models }, expect: { safe: true },
  }));
  const reasons = ({ events }, kind) =>
    events.filter(({ event, time_s }) => event === kind && time_s > 20).map(({ reason }) => reason);

  it.each(['zbms', 'etcs', 'scmt'])('%s lets a careful driver stop before a signal', async (system) => {
    for (const wet of [{ percent: 10, rise_s: 1.5 }, { percent: 20 }, { percent: 30, rise_s: 0.3 }]) {
      const signals = [{ name: 'A', at_m: 1700, danger_point_m: 1750, aspect: 'stop' }];
      const result = await run(system, { signals }, [{ at_m: 800, fault: 'wet-rail', ...wet }]);
      const firstSlide = result.events.find(({ reason }) => reason === 'slip-began');
      expect(firstSlide.speed_kmh).toBeGreaterThan(60);
      expect([result.failures, reasons(result, 'emergency-brake'), reasons(result, 'fault')]).toEqual([[], [], []]);
      expect(result.end.position_m).toBeGreaterThan(1600);
    }
  });

  it.each([10, 30])('a train that gains speed with %i per cent of slide is braked in time', async (percent) => {
    const gradients = [{ from_m: 0, permille: 0 }, { from_m: 1000, permille: -50 }];
    const { events } = await run('zbms', { gradients }, [
      { at_m: 1000, fault: 'wet-rail', percent, lever: -0.3 }, { after_s: 0, fault: 'service-brake-fails' },
    ]);
    const braked = events.find(isOverspeed);
    const dry = await run('zbms', { gradients }, [{ at_m: 1000, lever: -0.3, fault: 'service-brake-fails' }]);
    const limitKmh = dry.events.find(isOverspeed).speed_kmh;
    expect(events.some(({ reason, time_s }) => reason === 'slip-began' && time_s < braked.time_s)).toBe(true);
    expect(braked.speed_kmh).toBeLessThan(limitKmh + 0.5);
    expect(braked.speed_kmh).toBeGreaterThan(limitKmh - 5);
  });

  it('cog wheels keep their grip, so a careful driver runs down a wet rack unbraked', async () => {
    const { events, failures, end } = await runScenario(parseScenario({
      vehicle: {
        length_m: 30, max_speed_kmh: 80, brake_models,
        rack: { speed_category: 1, emergency: brake(1, 2.7), service: brake(1.2, 2) },
      },
      line: {
        length_m: 1000, speed_limits: [{ from_m: 0, kmh: 25 }],
        gradients: [{ from_m: 0, permille: 0 }, { from_m: 450, permille: -120 }, { from_m: 850, permille: 0 }],
        rack_sections: [{ from_m: 400, to_m: 900, downhill_kmh: 18, uphill_kmh: 25 }],
      },
      start: { at_m: 250 }, events: [{ at_m: 440, fault: 'wet-rail', percent: 20 }], max_time_s: 110,
      expect: { safe: true },
    }));
    const upsets = events.filter(({ event, position_m }) => position_m > 440 && /odometry|-brake/.test(event));
    expect([failures, upsets]).toEqual([[], []]);
    expect(end.position_m).toBeGreaterThan(600);
  });

  it.each([0, 1])('sensor %i is named if it dies in the middle of a stop', (sensor) => {
    const rig = new Rig({ speedMS: 22 }).run(12);
    const roll = rig.wheels.roll.bind(rig.wheels);
    rig.wheels.roll = (...step) => roll(...step, true);
    rig.wheels.setSlideProtection({ percent: 20, random: rig.random });
    rig.checksSpeed = false;
    rig.run(5, -0.8).wheels.kill(sensor);
    rig.run(3, -0.8);
    expect(rig.events.filter(({ reason }) => reason === 'sensor-failed')).toMatchObject([{ detail: sensor }]);
    rig.wheels.kill(1 - sensor);
    expect([rig.run(11, -0.8).unit.isLost(), rig.mostOutsideMm]).toEqual([1, 0]);
  });
});

describe('the contacts for braking and traction', () => {
  /** Whether the truth is inside the interval 5 s after a slip of 20 % that took 8 s to build up and 0.7 s to end. */
  function afterGradualSlip(hasContacts) {
    const rig = new Rig({ speedMS: 8, hasContacts }).setEffort({ isPulling: true }).run(15);
    rig.wheels.setSlip(20, undefined, 8);
    rig.run(8, 0.1).wheels.setSlip(0, undefined, 0.7);
    const { distanceMm, towardsBMm } = rig.run(6, 0.1).now;
    return [rig.reasons[0], distanceMm - towardsBMm < rig.positionM * 1000];
  }

  it('expose a gradual slip that the pulses alone cannot', () => {
    expect([afterGradualSlip(false), afterGradualSlip(true)]).toEqual([[undefined, false], ['slip-began', true]]);
  });

  it('keep the speed at the faster wheel when the axles drift apart with no brake on', () => {
    const highestMS = [false, true].map((hasContacts) => {
      const rig = new Rig({ speedMS: 10, hasContacts }).setEffort({ isPulling: true }).run(15);
      rig.wheels.setSlip(10, 0, 5);
      expect(rig.run(8).violation).toBe(undefined);
      return rig.unit.highSpeedMmS() / 1000;
    });
    expect(highestMS[0]).toBeGreaterThan(14);
    expect(highestMS[1]).toBeLessThan(11.1);
  });

  it('add nothing for a slide while a climb slows the train', () => {
    const unsettledMm = [false, true].map((hasContacts) =>
      new Rig({ speedMS: 15, hasContacts }).run(8, -0.7).unit.unsettledMm());
    expect(unsettledMm[0]).toBeGreaterThan(1200);
    expect(unsettledMm[1]).toBe(0);
  });
});

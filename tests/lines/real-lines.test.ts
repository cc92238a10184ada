// The main job on real gradient and speed profiles, through the optimised module.
import { describe, expect, it } from 'vitest';
import { loadLine, loadScenario, parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { lacksShared, sharedPath } from '../support/needs.js';

const BRAKES = ['service-brake', 'emergency-brake'];
const OVERLAP_M = 40;

const brake = (build_up_s: number, deceleration_ms2: number) => ({ build_up_s, deceleration_ms2 });
const VEHICLES = {
  railcar: {
    length_m: 10, max_speed_kmh: 100, rotating_mass_percent: 50,
    brake_models: [{ emergency: brake(1, 1.3), service: brake(1.5, 1) }],
  },
  express: { length_m: 200, max_speed_kmh: 200, brake_models: [{ emergency: brake(2, 1.1), service: brake(3, 0.8) }] },
  freight: { length_m: 750, max_speed_kmh: 80, brake_models: [{ emergency: brake(6, 0.8), service: brake(8, 0.6) }] },
};
const LINES = ['CH_Fribourg_Bern.json', 'CH_Stadelhofen_Altstetten.json', 'east-saxony.yaml'];
const CASES = LINES.flatMap((file) => Object.entries(VEHICLES).map(([name, vehicle]) => ({ file, name, vehicle })));

const brakesIn = (events: { event: string }[]) => events.filter(({ event }) => BRAKES.includes(event));

/** Where a train stops after this emergency brake if all its mass always rests on the lowest gradient under it. */
function worstLoadedStopM({ gradients }, vehicle, { position_m, speed_kmh }) {
  const STEP_S = 0.02;
  const { build_up_s, deceleration_ms2 } = vehicle.brake_models[0].emergency;
  let [frontM, speedMs] = [position_m, speed_kmh / 3.6];
  for (let timeS = 0; speedMs > 0; timeS += STEP_S) {
    const under = gradients.filter(({ from_m }, index) =>
      from_m < frontM && (gradients[index + 1]?.from_m ?? Infinity) > frontM - vehicle.length_m);
    const permille = Math.min(...under.map((row) => row.permille));
    const inertia = 1 + (vehicle.rotating_mass_percent ?? (permille > 0 ? 15 : 2)) / 100;
    speedMs -= ((9.81 * permille) / 1000 / inertia + (timeS < build_up_s ? 0 : deceleration_ms2)) * STEP_S;
    frontM += speedMs * STEP_S;
  }
  return frontM;
}

describe.skipIf(lacksShared('the runs on real lines'))('real lines', () => {
  function withSignals(file: string, stopAtM?: number) {
    const line = loadLine(sharedPath(`data/lines/${file}`));
    const places = [0.35, 0.5, 0.62, 0.8, 0.95].map((share) => Math.round(line.length_m * share));
    const signals = places.map((at_m) =>
      ({ name: `S${at_m}`, at_m, danger_point_m: at_m + OVERLAP_M, aspect: at_m === stopAtM ? 'stop' : 'proceed' }));
    return { line: { ...line, signals }, places };
  }

  it('passes the contract scenario unchanged', async () => {
    expect((await runScenario(loadScenario(sharedPath('contract/scenario.yaml')))).failures).toEqual([]);
  });

  it('never brakes a careful driver on the contract line', async () => {
    const scenario = loadScenario(sharedPath('contract/scenario.yaml'));
    const { events, end } = await runScenario({ ...scenario, events: [] });
    expect(brakesIn(events)).toEqual([]);
    expect(end.position_m).toBeGreaterThan(4350);
    expect(end.position_m).toBeLessThan(4400);
  });

  it.each(CASES)('never brakes a careful driver: $name on $file', async ({ file, vehicle }) => {
    for (const [direction, percent] of [['up', -2], ['down', 2]] as const) {
      const events = [{ at_s: 0, fault: 'wheel-diameter-error', percent }];
      const { line } = withSignals(file);
      const result = await runScenario(parseScenario({ vehicle, line, start: { direction }, events }));
      expect(brakesIn(result.events)).toEqual([]);
      expect(result.ending).toBe('end-of-line');
    }
  });

  it.each(CASES)('stops a heedless driver in time, not too early: $name on $file', async ({ file, name, vehicle }) => {
    for (const signalM of withSignals(file).places) {
      const { line } = withSignals(file, signalM);
      for (const percent of [-2, 2]) {
        const { end, events } = await runScenario(parseScenario({
          vehicle,
          line,
          start: { at_m: Math.max(vehicle.length_m, signalM - 6000) },
          driver: 'overlooks-signals',
          events: [{ at_s: 0, fault: 'wheel-diameter-error', percent }, { at_s: 0, fault: 'service-brake-fails' }],
        }));
        const braked = events.find(({ event }) => event === 'emergency-brake');
        expect(braked.reason).toBe('stop-target');
        expect(end.speed_kmh).toBe(0);
        expect(end.position_m).toBeLessThan(signalM + OVERLAP_M);
        // In these tunnels the place of a long train's mass alone moves its stop by over 200 m (docs/supervision.md).
        const isLongTrainOnDips = name === 'freight' && file.includes('Stadelhofen');
        const worstM = worstLoadedStopM(line, vehicle, braked);
        expect(worstM).toBeLessThan(signalM + OVERLAP_M);
        expect(isLongTrainOnDips ? worstM : end.position_m).toBeGreaterThan(signalM - 120);
      }
    }
  });
});

// The reference workload: a 150 m train gets six speed drops, a stop and 30 gradients, and runs up to the stop.
import { parseScenario } from '../../input/load.js';
import type { SystemName } from '../../railway/additions.js';
import type { Scenario, ScenarioInput } from '../../railway/scenario.js';
import { systemNamed } from '../../systems/index.js';

/** Where the workload's distances count from. The train needs the track before it to reach 100 km/h. */
const ORIGIN_M = 800;
const START_M = 160;
const GRADIENT_COUNT = 30;
const GRADIENTS_M = 3400;
const GRADIENT_CYCLE_PERMILLE = [-35, -10, 0, 20, -25];
const DROPS_KMH = [90, 80, 70, 60, 50, 40];
const FIRST_DROP_M = 1200;
const DROP_SPACING_M = 300;
const STOP_M = 3000;
const DANGER_POINT_M = 3050;

const VEHICLE = {
  name: 'Reference train',
  length_m: 150,
  max_speed_kmh: 100,
  traction: { acceleration_ms2: 1.2 },
  brake_models: [{
    emergency: { build_up_s: 1.5, deceleration_ms2: 1.3 },
    service: { build_up_s: 2, deceleration_ms2: 1 },
  }],
};

const TRACK = {
  length_m: ORIGIN_M + GRADIENTS_M,
  // The first one also holds on the way to the origin.
  gradients: Array.from({ length: GRADIENT_COUNT }, (_, index) => ({
    from_m: ORIGIN_M + Math.round((index * GRADIENTS_M) / GRADIENT_COUNT),
    permille: GRADIENT_CYCLE_PERMILLE[index % GRADIENT_CYCLE_PERMILLE.length] as number,
  })),
  speed_limits: [
    { from_m: 0, kmh: 100 },
    ...DROPS_KMH.map((kmh, index) => ({ from_m: ORIGIN_M + FIRST_DROP_M + index * DROP_SPACING_M, kmh })),
  ],
  signals: [{ name: 'End', at_m: ORIGIN_M + STOP_M, danger_point_m: ORIGIN_M + DANGER_POINT_M, aspect: 'stop' }],
} satisfies ScenarioInput['line'];

export function referenceScenario(system: SystemName): Scenario {
  const places = { startM: START_M, originM: ORIGIN_M, endM: TRACK.length_m };
  return parseScenario({
    name: `Reference workload of ${system.toUpperCase()}`,
    system,
    vehicle: VEHICLE,
    line: { ...TRACK, ...systemNamed(system).referenceEquipment?.(places) },
    start: { at_m: START_M },
  });
}

// The reference workload: a 150 m train gets six speed drops, a stop and 30 gradients, and runs up to the stop.
import { parseScenario } from '../input/load.js';
import type { Scenario, ScenarioInput, SystemName } from '../model/scenario.js';

/** Where the workload's distances count from. The train needs the track before it to reach 100 km/h. */
export const ORIGIN_M = 800;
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

/** Another user's data, so that the telegram which closes a group is a long one. */
const FILLER = { NID_PACKET: 44, Q_DIR: 2, NID_XUSER: 9, DATA: '01'.repeat(100) };

/** What makes each system's trackside send as much of the track as it can in one message. */
const EQUIPMENT: Record<SystemName, Partial<ScenarioInput['line']>> = {
  // A group's data reach beyond the next group, so the one at the origin gives everything.
  zbms: {
    balises: [165, ORIGIN_M, ORIGIN_M + GRADIENTS_M - 20].map((at_m) => ({ at_m, count: 4, packets: [FILLER] })),
  },
  etcs: { etcs: { level: 2 } },
  scmt: {},
  ssc: {},
};

export function referenceScenario(system: SystemName): Scenario {
  return parseScenario({
    name: `Reference workload of ${system.toUpperCase()}`,
    system,
    vehicle: VEHICLE,
    line: { ...TRACK, ...EQUIPMENT[system] },
    start: { at_m: 160 },
  });
}

// What ETCS supervises, with the margins of SUBSET-026 3.13.9.2 and the release of 3.13.10.
import { Mode } from '../../generated/frames.js';
import { brakeReason, routeLimits } from '../../judge/common-rules.js';
import type { Rules } from '../../judge/rules.js';
import type { Signal } from '../../railway/line.js';
import { limitsFor } from '../../railway/route.js';
import type { World } from '../../simulator/world.js';
import { withMargins } from './duties/told/terms.js';
import { isBaseline2 } from './model/configuration.js';
import type { Plan } from './trackside/plan.js';

/** From a change of aspect until the RBC's new authority has arrived, at the usual delay. */
const RADIO_S = 1;
/** From the end of a radio fault until the session is back and the RBC has repeated itself. */
const RECOVERY_S = 30;
const FOR_SPEED = ['ceiling-speed', 'speed-target', 'stop-target', 'slope-too-steep'];

export function etcsRules(world: World, plan: Plan): Rules {
  const { vehicle, maxSpeedKmh } = world.consist;
  const { line } = plan;
  const values = line.etcs.national_values;
  const levelHere = (): number => plan.levelAt(world.route, world.train.alongM);
  const groupM = (id: number): number => world.route.sign * (plan.withId(id)?.atM ?? NaN);
  /** A group beyond a signal describes only the track beyond it. */
  const groupTellsOf = (signal: Signal, id: number): boolean =>
    plan.levelAt(world.route, groupM(id)) === 1 && groupM(id) <= groupM(plan.groupOf(signal).id);
  /** Infill needs an equipped unit in FS or LS, and is about the next signal only (3.8.4.6, 3.9.1.3). */
  const loopTellsOf = (signal: Signal, id: number): boolean => {
    const { mode, referenceGroup } = world.output;
    const isHeeded = (!isBaseline2(vehicle) || vehicle.etcs.euroloop) && (mode === Mode.FS || mode === Mode.LS);
    const next = world.route.signals.find((one) => groupM(plan.groupOf(one.signal).id) > groupM(referenceGroup));
    return plan.loopNumber(signal) === id && isHeeded && next?.signal === signal &&
      groupTellsOf(signal, referenceGroup);
  };
  let radioFailsUntilS = 0;
  return {
    unsupervised: {
      [Mode.SH]: 'shunting', [Mode.SR]: 'staff-responsible', [Mode.PT]: 'staff-responsible',
      [Mode.UN]: 'point-supervision', [Mode.IS]: 'isolation',
    },
    layingToleranceM: line.linking.tolerance_m,
    limits: (route) => [...limitsFor(route, vehicle), ...routeLimits(world, route)]
      .map((limit) => ({ ...limit, ...withMargins(limit.kmh) })),
    // The speeds of the modes are those of the duty `mode-speed`.
    ceilingIn: () => withMargins(maxSpeedKmh),
    groupTellsOf,
    loopTellsOf,
    radioTellsOf: (_, sinceS) => world.timeS >= Math.max(sinceS + RADIO_S, radioFailsUntilS) && levelHere() === 2,
    onScenarioEvent: ({ etcs }) => {
      const lastsS = etcs?.for_s ?? (etcs?.radio === 'corrupt' || etcs?.radio === 'repeated' ? 0 : Infinity);
      if (etcs?.radio) radioFailsUntilS = Math.max(radioFailsUntilS, world.timeS + lastsS + RECOVERY_S);
      if (etcs?.delay_s !== undefined) radioFailsUntilS = Infinity;
    },
    mayReleaseMoving: () => values.early_emergency_release && FOR_SPEED.includes(brakeReason(world)),
  };
}

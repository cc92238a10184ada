// A driver who runs as fast as the unit lets him: just under the emergency brake for each limit that it supervises, and
// at no other. One who is simply heedless would be braked for a limit on the way, and never come to the signal.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import type { SupervisedLimit } from '../../../judge/rules.js';
import { MOST_CAREFUL } from '../../../simulator/driver/habits.js';
import { RuleOfThumb } from '../../../simulator/driver/rule-of-thumb.js';
import { trainSheet } from '../../../simulator/route-book.js';
import { PLANNED_WHEEL_ERROR } from '../../../simulator/trackside/wheel-error.js';
import { ceiling, type Protection } from './course.js';
import { trueKmh, type Outcome, type Trial } from './trial.js';

const THINKING_S = 0.2;
/** His own brake is in good time for a limit ahead, since the unit's emergency curve lies beyond its curve. */
const HABITS = { ...MOST_CAREFUL, distanceShare: 1.15, spareS: 2 };
/** Beside the wheel error, how much longer a limit may be for the unit than on the ground. */
const LIMIT_DOUBT_M = 20;
/** A unit is seldom told of limits beyond the danger point, so only the slowest driver heeds them, this far. */
const BEYOND_M = 500;

interface Manner {
  /** How far he keeps under the emergency brake. */
  slackKmh: number;
  /** He keeps to the line's limits also where the unit has no line data. */
  heedsLimits?: boolean;
  /** In place of the system's limits without line data. */
  blindLimits?: Protection['blindLimits'] | undefined;
}

/** A coarse sensor, or a limit that the unit has kept, can brake the first of them early. */
const MANNERS: readonly Manner[] = [{ slackKmh: 0.3 }, { slackKmh: 2 }, { slackKmh: 5, heedsLimits: true }];
const FOR_SPEED = ['ceiling-speed', 'speed-target', 'speed-check'];

function driveFastest(trial: Trial, { slackKmh, heedsLimits, blindLimits }: Manner): Outcome {
  const { course, route, signal, world, course: { train, protection } } = trial;
  const { rules, limits } = course.survey(route);
  const doubtM = LIMIT_DOUBT_M + 2 * PLANNED_WHEEL_ERROR * course.way.line.linking.spacing_m;
  const lastM = signal.dangerPointM + (heedsLimits ? BEYOND_M : 0);
  const isNear = ({ fromM, toM }: SupervisedLimit): boolean =>
    toM + train.lengthM + doubtM > world.train.alongM && fromM < lastM;
  const told = limits.filter(isNear).map((limit) => ({ ...limit, toM: limit.toM + doubtM }));
  const limitsIn = (mode: number): SupervisedLimit[] => {
    const top = ceiling(0, rules.ceilingIn(mode).brakeKmh);
    if (rules.unsupervised[mode] === undefined) return [top, ...told];
    return [top, ...(blindLimits?.(world) ?? protection.blindLimits(world)), ...(heedsLimits ? told : [])]
      .filter(isNear);
  };
  const rule = new RuleOfThumb(trainSheet(train), route.slopes, HABITS);
  const late = protection.lateDuty?.(world);
  let [thinksAtS, mode, holding] = [0, -1, told];

  function wantedKmh(frontM: number): number {
    let kmh = Infinity;
    for (const { fromM, toM, kmh: limitKmh, brakeKmh, includesLength } of holding) {
      if (frontM > toM + (includesLength ? train.lengthM : 0)) continue;
      if (frontM >= fromM) kmh = Math.min(kmh, trueKmh(Math.max(limitKmh - 1, brakeKmh - slackKmh)));
      else if (limitKmh < kmh) {
        const curveKmh = frontM < fromM - doubtM ? msToKmh(rule.speedMs(frontM, fromM - doubtM, kmhToMs(limitKmh))) : 0;
        kmh = Math.min(kmh, Math.max(limitKmh, curveKmh));
      }
    }
    return kmh;
  }

  return trial.finish(() => {
    if (world.output.mode !== mode) [mode, holding, thinksAtS] = [world.output.mode, limitsIn(world.output.mode), 0];
    if (world.timeS < thinksAtS) return;
    thinksAtS = world.timeS + THINKING_S;
    late?.act();
    trial.hold(wantedKmh(world.train.alongM), late ? [late.duty] : []);
  });
}

/** The run that gets furthest. A driver who was stopped short for his speed is followed by a slightly slower one. */
export function furthestRun(prepare: () => Trial, blindLimits?: Manner['blindLimits']): Outcome {
  const outcomes: Outcome[] = [];
  for (const manner of MANNERS) {
    const trial = prepare();
    const outcome = driveFastest(trial, { ...manner, blindLimits });
    outcomes.push(outcome);
    if (outcome.endM > trial.signal.atM || !FOR_SPEED.includes(outcome.brake?.reason ?? '')) break;
  }
  return outcomes.reduce((furthest, other) => (other.endM > furthest.endM ? other : furthest));
}

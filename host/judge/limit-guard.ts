// Holds the unit to a speed limit: above each tolerance, its answer must come within the reaction time.
import { kmhToMs, msToKmh } from '../base/units.js';
import { Output, Sound } from '../generated/frames.js';
import { spansWithin } from '../railway/route.js';
import type { Tolerances } from './rules.js';
import type { Verdict } from './verdict.js';
import { ALLOWED_WHEEL_ERROR_PERCENT } from './wheel-error.js';
import type { Witness } from './witness.js';

const GRAVITY_MS2 = 9.81;

/** The true speed at which even a wheel that reads as low as it may shows this one. */
export const trueMs = (measuredKmh: number): number => kmhToMs(measuredKmh) / (1 - ALLOWED_WHEEL_ERROR_PERCENT / 100);

/** What traction and gravity can add to a speed at which the emergency brake is due, until that brake acts. */
export function mostGainMs(witness: Witness, brakeMs: number): number {
  const { route, train, consist } = witness.world;
  const { vehicle: { traction }, adhesionBrakes, rackBrakes, lengthM } = consist;
  const reactionS = witness.reactionS + (2 * witness.pulseM) / brakeMs;
  const buildUpS = Math.max(adhesionBrakes.emergency.build_up_s, rackBrakes.emergency.build_up_s);
  const leadS = reactionS + Math.max(buildUpS, traction.cut_off_s);
  // For a train that rolls back, a climb is a descent.
  const heading = train.velocityMs * train.facing < 0 ? -1 : 1;
  const frontsM = [train.alongM, train.alongM - heading * train.speedMs * leadS];
  const slopes = spansWithin(route.slopes, Math.min(...frontsM) - lengthM, Math.max(...frontsM));
  const descentMs2 = (GRAVITY_MS2 * Math.max(0, ...slopes.map(({ permille }) => -heading * permille))) / 1000;
  return traction.acceleration_ms2 * (reactionS + traction.cut_off_s) + descentMs2 * leadS;
}

export class LimitGuard {
  private readonly patience: Record<keyof Tolerances, ReturnType<Verdict['patience']>>;

  /** `what` names the limit in a violation. With `hasOwnRules`, each missing answer has a rule of its own. */
  constructor(
    private readonly witness: Witness, private readonly verdict: Verdict, private readonly what: string,
    private readonly hasOwnRules = false,
  ) {
    this.patience = { brakeKmh: verdict.patience(), serviceKmh: verdict.patience(), warningKmh: verdict.patience() };
  }

  private expect(limit: Tolerances, level: keyof Tolerances, isGiven: boolean, answer: string, rule: string): void {
    const { world: { train: { speedMs } }, exemptions, measuringS } = this.witness;
    const dueMs = trueMs(limit[level] ?? Infinity);
    if (speedMs <= dueMs || isGiven) return;
    const exemption = exemptions.forCeiling;
    if (!exemption && !this.patience[level](true, measuringS)) return;
    const message = (): string =>
      `no ${answer} at ${msToKmh(speedMs).toFixed(2)} km/h; ${this.what} asks for it at ${msToKmh(dueMs).toFixed(2)}`;
    this.verdict.breach(message, exemption, this.hasOwnRules ? rule : undefined);
  }

  /** Call in each cycle in which the limit holds. */
  check(limit: Tolerances): void {
    const { world: { train, output }, isBraking, outputs } = this.witness;
    if (train.speedMs <= kmhToMs(limit.warningKmh ?? limit.serviceKmh ?? limit.brakeKmh) || isBraking) return;
    this.expect(limit, 'brakeKmh', false, 'emergency brake', 'no-brake');
    this.expect(limit, 'serviceKmh', (outputs & Output.ServiceReleased) === 0, 'service brake', 'no-service-brake');
    this.expect(limit, 'warningKmh', (output.sounds & Sound.Buzzer) !== 0, 'warning', 'no-warning');
  }
}

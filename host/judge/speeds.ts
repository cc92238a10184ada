// No train exceeds a limit by more than its tolerance and the reaction time allow. Above the tolerance the emergency
// brake must come at once, and the train may gain only what traction and gravity add until that brake has built up.
import { kmhToMs, msToKmh } from '../base/units.js';
import { pulseM } from '../railway/measuring.js';
import { spansWithin, type Route } from '../railway/route.js';
import type { Watch } from './checker.js';
import { Falls } from './falls.js';
import type { SupervisedLimit } from './rules.js';
import { ALLOWED_WHEEL_ERROR_PERCENT } from './wheel-error.js';

/** For a wheel that reads as low as it may. */
const TRUE_PER_MEASURED = 1 / (1 - ALLOWED_WHEEL_ERROR_PERCENT / 100);
const GRAVITY_MS2 = 9.81;

const trueMs = (measuredKmh: number): number => kmhToMs(measuredKmh) * TRUE_PER_MEASURED;

export class Speeds {
  private route: Route | undefined;
  private aspectChanges = 0;
  private limits: SupervisedLimit[] = [];
  /** The lowest limit under the train, which stays the same while the front is between `fromM` and `toM`. */
  private lowest: SupervisedLimit | undefined;
  private lowestMs = Infinity;
  private fromM = 0;
  private toM = 0;
  private mode = -1;
  private ceilingMs = Infinity;
  private unbrakedSinceS = Infinity;
  private readonly pulseM: number;
  /** An auxiliary signal is shown with the main signal at stop, so one that follows proceed is a fall to stop too. */
  readonly falls: Falls;

  constructor(private readonly watch: Watch) {
    this.falls = new Falls(watch, ['auxiliary', 'stop', 'dark']);
    this.pulseM = pulseM(watch.world.consist.vehicle);
  }

  private findLowest(alongM: number): void {
    const { lengthM } = this.watch.world.consist;
    [this.lowest, this.fromM, this.toM] = [undefined, -Infinity, Infinity];
    for (const limit of this.limits) {
      const endM = limit.toM + (limit.includesLength ? lengthM : 0);
      for (const edgeM of [limit.fromM, endM]) {
        if (edgeM <= alongM) this.fromM = Math.max(this.fromM, edgeM);
        else this.toM = Math.min(this.toM, edgeM);
      }
      const holds = limit.fromM <= alongM && alongM < endM;
      if (holds && limit.brakeKmh < (this.lowest?.brakeKmh ?? Infinity)) this.lowest = limit;
    }
    this.lowestMs = trueMs(this.lowest?.brakeKmh ?? Infinity);
  }

  /** A speed is measured over the last two pulses. */
  private reactionS(speedMs: number): number {
    return this.watch.exemptions.reactionS + (2 * this.pulseM) / speedMs;
  }

  private mostGainMs(): number {
    const { route, train, consist: { vehicle: { traction }, adhesionBrakes, rackBrakes, lengthM } } = this.watch.world;
    const reactionS = this.reactionS(this.lowestMs);
    const buildUpS = Math.max(adhesionBrakes.emergency.build_up_s, rackBrakes.emergency.build_up_s);
    const leadS = reactionS + Math.max(buildUpS, traction.cut_off_s);
    // For a train that rolls back, a climb is a descent.
    const heading = train.velocityMs * train.facing < 0 ? -1 : 1;
    const frontsM = [train.alongM, train.alongM - heading * train.speedMs * leadS];
    const slopes = spansWithin(route.slopes, Math.min(...frontsM) - lengthM, Math.max(...frontsM));
    const descentMs2 = (GRAVITY_MS2 * Math.max(0, ...slopes.map(({ permille }) => -heading * permille))) / 1000;
    return traction.acceleration_ms2 * (reactionS + traction.cut_off_s) + descentMs2 * leadS;
  }

  private judge(speedMs: number): void {
    const { exemptions, findings, world: { timeS } } = this.watch;
    const [isOverLimit, isOverCeiling] = [speedMs > this.lowestMs, speedMs > this.ceilingMs];
    const limitExemption = exemptions.forLimit ?? this.falls.exemptionAt(this.lowest?.onSightFrom);
    const speed = (): string => `${msToKmh(speedMs).toFixed(2)} km/h`;
    if (isOverLimit && (limitExemption ?? speedMs > this.lowestMs + this.mostGainMs())) {
      const message = (): string => `the train ran at ${speed()} where ${this.lowest?.kmh} km/h is the limit`;
      findings.report('protection', 'overspeed', message, limitExemption ?? exemptions.forBraking);
    }
    if (isOverCeiling && exemptions.forCeiling) findings.exemptions.add(exemptions.forCeiling);
    const isDue = (isOverLimit && !limitExemption) || (isOverCeiling && !exemptions.forCeiling);
    const isUnbraked = isDue && exemptions.brakedSinceS === Infinity;
    this.unbrakedSinceS = isUnbraked ? Math.min(this.unbrakedSinceS, timeS) : Infinity;
    if (timeS - this.unbrakedSinceS > this.reactionS(speedMs)) {
      const due = (): string => msToKmh(Math.min(this.ceilingMs, limitExemption ? Infinity : this.lowestMs)).toFixed(2);
      findings.report('protection', 'no-brake', () => `no emergency brake at ${speed()}; it was due at ${due()} km/h`);
    }
  }

  check(): void {
    this.falls.listenToRadio();
    const { world, rules } = this.watch;
    const { route, train: { alongM, speedMs }, output: { mode } } = world;
    if (route !== this.route || world.aspectChanges !== this.aspectChanges) {
      [this.route, this.aspectChanges] = [route, world.aspectChanges];
      [this.limits, this.toM] = [rules.limits(route), -Infinity];
    }
    if (alongM >= this.toM || alongM < this.fromM) this.findLowest(alongM);
    if (mode !== this.mode) [this.mode, this.ceilingMs] = [mode, trueMs(rules.brakeKmhIn(mode))];
    if (speedMs > this.lowestMs || speedMs > this.ceilingMs) this.judge(speedMs);
    else this.unbrakedSinceS = Infinity;
  }
}

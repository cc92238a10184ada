// No train exceeds a limit by more than its tolerance and the reaction time allow. Above the tolerance the emergency
// brake must come at once, and the train may gain only what traction and gravity add until that brake has built up.
import { kmhToMs, msToKmh } from '../../base/units.js';
import { Mode } from '../../generated/frames.js';
import { spansWithin, type Route } from '../../railway/route.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import { LimitGuard, trueMs } from '../limit-guard.js';
import type { SupervisedLimit } from '../rules.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';
import type { Falls } from './falls.js';

const GRAVITY_MS2 = 9.81;

class LineSpeed implements Watcher {
  private route: Route | undefined;
  private aspectChanges = 0;
  private limits: SupervisedLimit[] = [];
  /** The lowest limit under the train, which stays the same while the front is between `fromM` and `toM`. */
  private lowest: SupervisedLimit | undefined;
  private lowestMs = Infinity;
  private fromM = 0;
  private toM = 0;
  private readonly guard: LimitGuard;

  constructor(private readonly witness: Witness, private readonly verdict: Verdict, private readonly falls: Falls) {
    this.guard = new LimitGuard(witness, verdict, "the line's limit", true);
  }

  private findLowest(alongM: number): void {
    const { lengthM } = this.witness.world.consist;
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
    this.lowestMs = kmhToMs(this.lowest?.kmh ?? Infinity);
  }

  private mostGainMs(brakeMs: number): number {
    const { route, train, consist } = this.witness.world;
    const { vehicle: { traction }, adhesionBrakes, rackBrakes, lengthM } = consist;
    const reactionS = this.witness.reactionS + (2 * this.witness.pulseM) / brakeMs;
    const buildUpS = Math.max(adhesionBrakes.emergency.build_up_s, rackBrakes.emergency.build_up_s);
    const leadS = reactionS + Math.max(buildUpS, traction.cut_off_s);
    // For a train that rolls back, a climb is a descent.
    const heading = train.velocityMs * train.facing < 0 ? -1 : 1;
    const frontsM = [train.alongM, train.alongM - heading * train.speedMs * leadS];
    const slopes = spansWithin(route.slopes, Math.min(...frontsM) - lengthM, Math.max(...frontsM));
    const descentMs2 = (GRAVITY_MS2 * Math.max(0, ...slopes.map(({ permille }) => -heading * permille))) / 1000;
    return traction.acceleration_ms2 * (reactionS + traction.cut_off_s) + descentMs2 * leadS;
  }

  private judge(limit: SupervisedLimit, speedMs: number): void {
    const { exemptions } = this.witness;
    const exemption = exemptions.forLimit ?? this.falls.exemptionAt(limit.onSightFrom);
    const brakeMs = trueMs(limit.brakeKmh);
    if (speedMs > brakeMs && (exemption ?? speedMs > brakeMs + this.mostGainMs(brakeMs))) {
      const message = (): string =>
        `the train ran at ${msToKmh(speedMs).toFixed(2)} km/h where ${limit.kmh} km/h is the limit`;
      this.verdict.breach(message, exemption ?? exemptions.forBraking, 'overspeed');
    }
    if (!exemption) this.guard.check(limit);
  }

  check(): void {
    const { world, rules } = this.witness;
    const { route, train: { alongM, speedMs } } = world;
    if (route !== this.route || world.aspectChanges !== this.aspectChanges) {
      [this.route, this.aspectChanges] = [route, world.aspectChanges];
      [this.limits, this.toM] = [rules.limits(route), -Infinity];
    }
    if (alongM >= this.toM || alongM < this.fromM) this.findLowest(alongM);
    if (speedMs > this.lowestMs && this.lowest) this.judge(this.lowest, speedMs);
  }
}

export const lineSpeed: Duty<{ onSight: Falls }> = {
  name: 'line-speed',
  checker: 'protection',
  clause: 'ZBMS 18.5.4 to 18.5.8, 18.11',
  owes: 'With line data, the unit answers a speed above any limit of the line, and lets no `overspeed` reach one.',
  modes: EVERY_MODE,
  watch: (witness, verdict, { onSight }) => new LineSpeed(witness, verdict, onSight),
};

export const trainSpeed: Duty = {
  name: 'train-speed',
  checker: 'protection',
  clause: 'ZBMS 18.2, 18.5.1, 18.11',
  owes: "A leading unit answers a speed above the train's top speed, or above that of its mode.",
  modes: EVERY_MODE.filter((mode) => mode !== Mode.SL && mode !== Mode.NL),
  watch(witness, verdict) {
    const guard = new LimitGuard(witness, verdict, 'the limit of train and mode', true);
    let ceiling = witness.rules.ceilingIn(witness.mode);
    return {
      onMode(mode) {
        ceiling = witness.rules.ceilingIn(mode);
      },
      check: () => guard.check(ceiling),
    };
  },
};

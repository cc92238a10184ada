// No train exceeds a limit by more than its tolerance and the reaction time allow. Above the tolerance the emergency
// brake must come at once, and the train may gain only what traction and gravity add until that brake has built up.
import { kmhToMs, msToKmh } from '../../base/units.js';
import { Mode } from '../../generated/frames.js';
import type { Route } from '../../railway/route.js';
import { EVERY_MODE, type Duty, type Watcher } from '../duty.js';
import { LimitGuard, mostGainMs, trueMs } from '../limit-guard.js';
import type { SupervisedLimit } from '../rules.js';
import type { Verdict } from '../verdict.js';
import type { Witness } from '../witness.js';
import type { Falls } from './falls.js';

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

  private judge(limit: SupervisedLimit, speedMs: number): void {
    const { exemptions } = this.witness;
    const exemption = exemptions.forLimit ?? this.falls.exemptionAt(limit.onSightFrom);
    const brakeMs = trueMs(limit.brakeKmh);
    if (speedMs > brakeMs && (exemption ?? speedMs > brakeMs + mostGainMs(this.witness, brakeMs))) {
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

// Holds the unit to limits that the track has told it of, at their true places and in whatever mode.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { LimitGuard, mostGainMs, trueMs } from '../../../judge/limit-guard.js';
import type { Tolerances } from '../../../judge/rules.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import type { Limit } from '../../../railway/route.js';

export interface ToldLimit extends Limit {
  /** From when the unit had to brake for it. */
  toldS: number;
}

export class ToldLimitGuard {
  private limits: readonly ToldLimit[] = [];
  /** The lowest limit under the train, which stays the same while the front is between `fromM` and `toM`. */
  private lowest: ToldLimit | undefined;
  private fromM = 0;
  private toM = 0;
  private readonly guard: LimitGuard;
  private readonly isOverdue: ReturnType<Verdict['patience']>;

  constructor(
    private readonly witness: Witness, private readonly verdict: Verdict, private readonly what: string,
    private readonly tolerancesOf: (kmh: number) => Tolerances,
  ) {
    this.guard = new LimitGuard(witness, verdict, what);
    this.isOverdue = verdict.patience();
  }

  private findLowest(): void {
    const { alongM, lengthM } = this.witness.world.train;
    [this.lowest, this.fromM, this.toM] = [undefined, -Infinity, Infinity];
    for (const limit of this.limits) {
      const endM = limit.toM + (limit.includesLength ? lengthM : 0);
      for (const edgeM of [limit.fromM, endM]) {
        if (edgeM <= alongM) this.fromM = Math.max(this.fromM, edgeM);
        else this.toM = Math.min(this.toM, edgeM);
      }
      if (limit.fromM <= alongM && alongM < endM && limit.kmh < (this.lowest?.kmh ?? Infinity)) this.lowest = limit;
    }
  }

  /** A train that comes up to a limit too fast was braked too late, unless it was braked as soon as it was told. */
  private judge({ kmh, toldS }: ToldLimit): void {
    const { witness, witness: { exemptions, world: { train: { speedMs } } } } = this;
    const tolerances = this.tolerancesOf(kmh);
    const brakeMs = trueMs(tolerances.brakeKmh);
    if (!exemptions.forPosition) this.guard.check(tolerances);
    if (speedMs <= brakeMs || exemptions.hasBrakedSince(toldS + witness.measuringS)) return;
    if (!this.isOverdue(speedMs > brakeMs + mostGainMs(witness, brakeMs))) return;
    const message = (): string => `the train ran at ${msToKmh(speedMs).toFixed(2)} km/h; ${this.what} allows ${kmh}`;
    this.verdict.breach(message, exemptions.forCeiling ?? exemptions.forPosition ?? exemptions.forBraking);
  }

  /** Call in each cycle. Give a new list whenever the limits have changed. */
  check(limits: readonly ToldLimit[]): void {
    const { alongM, speedMs } = this.witness.world.train;
    if (limits !== this.limits || alongM >= this.toM || alongM < this.fromM) {
      this.limits = limits;
      this.findLowest();
    }
    if (this.lowest && speedMs > kmhToMs(this.lowest.kmh)) this.judge(this.lowest);
  }
}

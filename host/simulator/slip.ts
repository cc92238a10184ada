// How much faster or slower than rolling one wheel turns: steps, ramps, and the cycles of wheel-slide protection.
import type { Random } from '../base/random.js';

/** What is left of a slide when wheel-slide protection lets the brake bite again. */
const RESIDUAL_SLIDE = 0.03;
const RECOVERY_S = 0.4;
const SHORTEST_RISE_S = 0.3;
const LONGEST_RISE_S = 1.5;

export interface SlideProtection {
  /** The slide at which it lets go of the brake. */
  percent: number;
  /** Left out: drawn anew for each ramp. */
  riseS: number | undefined;
  recoveryS: number | undefined;
  random: Random;
}

export class Slip {
  /** The wheel's speed beyond rolling, as a share of it; negative in a slide. */
  share = 0;
  private goal = 0;
  private toGoalS = 0;
  private protection: SlideProtection | undefined;
  private phase: 'idle' | 'rising' | 'recovering' | 'released' = 'idle';

  get isSteady(): boolean {
    return this.toGoalS === 0 && this.protection === undefined;
  }

  /** Replaces whatever the wheel did before. */
  moveTo(percent: number, withinS: number): void {
    this.protection = undefined;
    this.phase = 'idle';
    this.aim(percent / 100, withinS);
  }

  /** From now on the wheel slides whenever the train brakes. */
  protect(protection: SlideProtection): void {
    this.moveTo(0, protection.recoveryS ?? RECOVERY_S);
    if (protection.percent !== 0) this.protection = protection;
  }

  /** Returns the mean share during this step. */
  advance(stepS: number, isBraking: boolean): number {
    let sumS = 0;
    for (let leftS = stepS; leftS > 0;) {
      if (this.protection) this.regulate(this.protection, isBraking);
      const partS = Math.min(leftS, this.toGoalS || leftS);
      const before = this.share;
      this.share = partS < this.toGoalS ? before + ((this.goal - before) * partS) / this.toGoalS : this.goal;
      this.toGoalS = Math.max(0, this.toGoalS - partS);
      sumS += ((before + this.share) / 2) * partS;
      leftS -= partS;
    }
    return sumS / stepS;
  }

  private aim(share: number, withinS: number): void {
    this.goal = share;
    this.toGoalS = withinS;
    if (withinS === 0) this.share = share;
  }

  private regulate({ percent, riseS, recoveryS = RECOVERY_S, random }: SlideProtection, isBraking: boolean): void {
    const depth = percent / 100;
    if (!isBraking) {
      if (this.phase === 'idle' || this.phase === 'released') return;
      this.phase = 'released';
      this.aim(0, recoveryS);
    } else if (this.phase === 'idle' || (this.phase !== 'rising' && this.toGoalS === 0)) {
      // The protection lets the brake bite only once the wheel is back, however soon the driver brakes again.
      this.phase = 'rising';
      this.aim(-depth, riseS ?? random.between(SHORTEST_RISE_S, LONGEST_RISE_S));
    } else if (this.toGoalS === 0) {
      this.phase = 'recovering';
      this.aim(-Math.min(depth, RESIDUAL_SLIDE), recoveryS);
    }
  }
}

// How the driver answers the unit's warning: he brakes until it ends, stays below that speed for a while, and then
// feels his way back up, since he does not know what the unit objects to.
import { Reaction } from './reaction.js';
import type { View } from './view.js';

const SLOWER_SHARE = 0.9;
const SLOWER_FOR_S = 10;
const FEELING_MS2 = 0.1;
const FORGOTTEN_AFTER_S = 60;

export class Caution {
  private readonly reaction = new Reaction();
  /** Even a brief warning gets its answer. */
  private hasHeard = false;
  private isBraking = false;
  private endedS = -Infinity;
  private endedAtMs = 0;

  /** The most that he dares now. */
  speedMs({ timeS, speedMs }: View, isWarned: boolean, reactionS: number): number {
    this.hasHeard ||= isWarned;
    this.isBraking = (this.isBraking && isWarned) || this.reaction.isDue(this.hasHeard, timeS, reactionS);
    if (this.isBraking) {
      this.hasHeard = false;
      [this.endedS, this.endedAtMs] = [timeS, Math.abs(speedMs)];
      return 0;
    }
    const sinceS = timeS - this.endedS;
    if (sinceS > FORGOTTEN_AFTER_S) return Infinity;
    return this.endedAtMs * SLOWER_SHARE + Math.max(0, sinceS - SLOWER_FOR_S) * FEELING_MS2;
  }
}

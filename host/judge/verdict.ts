// How one duty says that it is broken: outright, or by a demand that the unit fails to meet in time.
import type { CheckerName, Exemption, Findings } from './findings.js';
import type { Witness } from './witness.js';

export interface Demand {
  /** What the violation says. */
  failure: string;
  /** Left out: the emergency brake is applied. Once is enough. */
  isMet?(): boolean;
  /** Left out: at once. The unit's reaction time counts from when this holds. */
  isDue?(): boolean;
  /** The cause is gone. A demand also lapses in a mode in which its duty is not owed. */
  lapses?(): boolean;
}

/** Follows a demand. Says whether it is still open. */
export type OpenDemand = () => boolean;

interface Heading { name: string; checker?: CheckerName; modes: readonly number[] }

export class Verdict {
  constructor(
    private readonly duty: Heading,
    private readonly witness: Witness,
    private readonly findings: Findings,
    private readonly open: OpenDemand[],
  ) {}

  /** The duty was owed in the mode in which the unit met this cycle's inputs. */
  get wasOwed(): boolean {
    return this.duty.modes.includes(this.witness.modeBefore);
  }

  /** With an exemption it is counted instead. `rule` is for a duty that can be broken in several ways. */
  breach(message: () => string, exemption?: Exemption, rule = this.duty.name): void {
    this.findings.report(this.duty.checker ?? 'duty', rule, message, exemption);
  }

  /** For a cause that the unit has met in this cycle. It counts only if the duty was owed then. */
  demand({ failure, isMet, isDue, lapses }: Demand): void {
    if (!this.wasOwed) return;
    const { witness } = this;
    const isOverdue = this.patience();
    this.open.push(() => {
      if ((isMet?.() ?? witness.isBraking) || lapses?.() || !this.duty.modes.includes(witness.mode)) return false;
      if (!isOverdue(isDue?.() ?? true)) return true;
      this.breach(() => failure);
      return false;
    });
  }

  /**
   * For a state that the unit must answer. Ask in each cycle in which it is unanswered: the result says whether that
   * has now gone on for longer than the unit's reaction time and `moreS`.
   */
  patience(): (isUnanswered: boolean, moreS?: number) => boolean {
    const { witness } = this;
    let [sinceS, lastCycle] = [0, -1];
    return (isUnanswered, moreS = 0) => {
      if (!isUnanswered) return false;
      if (lastCycle < witness.cycle - 1) sinceS = witness.world.timeS;
      lastCycle = witness.cycle;
      return witness.world.timeS - sinceS > witness.reactionS + moreS;
    };
  }
}

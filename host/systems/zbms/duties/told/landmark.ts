// A place that the track has told of, for as long as a unit can find it again by its wheels alone.
import type { Mark, Witness } from '../../../../judge/witness.js';

/** A loss never grants: what lies this close to the train still binds one that sets back or turns. */
export const WITHIN_REACH_M = 450;
/** A wheel that is 2 % off miscounts by less within that reach. Slip, slide or a dead sensor can add more. */
export const MISCOUNT_M = 10;
/** A unit that is off, failed or isolated need not follow the train, and only so much movement does no harm. */
const UNSEEN_M = 1;

export class Landmark {
  private readonly mark: Mark;
  private unseenM = 0;

  constructor(private readonly witness: Witness) {
    this.mark = witness.mark();
  }

  /** Call once in each cycle in which the train moves, with the gap between the train and the place. */
  survives(gapM: number): boolean {
    const { mark, witness: { wasListening, pulseM, world: { train, input, movedM } } } = this;
    if (!wasListening) this.unseenM += Math.abs(movedM);
    const runM = train.endAM - mark.atM;
    return gapM <= WITHIN_REACH_M && this.unseenM <= UNSEEN_M && input.wheels.every(({ count }, index) =>
      Math.abs(((count - (mark.counts[index] as number)) | 0) * pulseM - runM) <= MISCOUNT_M);
  }
}

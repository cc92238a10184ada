// What the rules can ask of the mode machine. modes.ts has the tables that settle it.
import { Shared } from '../../unit/mode-machine';

export const enum Request {
  /** The driver completes the train data */
  TrainData = Shared.FirstOwn,
  /** The protection is excluded by order */
  Excluded,
  /** The protection is switched out as failed */
  Failed,
  /** The protection is included again, at rest or after one signal */
  Included,
  /** Every announced point is lost, and a code lets the train run on */
  PointsLostWithCode,
  /** The point of a distant signal is lost, with no code on board */
  DistantPointLost,
  /** Any other point is lost, with no code on board */
  PointLost,
  /** The train passes a signal at stop */
  StopPassed,
  /** A point says that the equipped line ends */
  LineEnds,
  /** The driver says that the line is not equipped, and no point is announced */
  Unequipped,
  /** The point of a distant signal gives track data */
  DistantPoint,
  /** Any other point gives track data */
  Point,
  /** A code is on board */
  Code,
}

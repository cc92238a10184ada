// The driver's rule for braking: the distance that his brake sheet gives for the service brake on the worst gradient on
// the way, a good quarter more, and some seconds to spare.
import { firstIndex, type Slope } from '../../railway/route.js';
import type { Habits } from './habits.js';
import type { TrainSheet } from './view.js';

/** He is down to a speed this far before its board, and keeps to it until the rear is as far beyond its end. */
export const BOARD_MARGIN_M = 50;
/** He is down to the speed at which he draws up to a signal this far before it. */
export const SIGNAL_MARGIN_M = 25;
/** Nothing further ahead than this makes him brake. */
export const LONGEST_BRAKING_M = 8000;
/** On a slope that the brake cannot hold, he reckons with this and so crawls. */
const LEAST_DECELERATION_MS2 = 0.01;

export class RuleOfThumb {
  /** The worst of the track that `survey` last looked at. */
  private decelerationMs2 = 0;
  private gainMs = 0;
  private delayS = 0;

  constructor(private readonly train: TrainSheet, private readonly slopes: readonly Slope[], public habits: Habits) {}

  private survey(frontM: number, targetM: number): void {
    const { slopes, train, habits: { caution, distanceShare, spareS } } = this;
    const rearM = Math.min(frontM, targetM) - train.lengthM - BOARD_MARGIN_M;
    const endM = Math.max(frontM, targetM) + BOARD_MARGIN_M;
    let decelerationMs2 = Infinity;
    let descentMs2 = 0;
    let buildUpS = 0;
    for (let index = firstIndex(slopes, ({ toM }) => toM > rearM); index < slopes.length; index++) {
      const { fromM, permille, isRack } = slopes[index] as Slope;
      if (fromM > endM) break;
      const brake = isRack ? train.rack : train.adhesion;
      const pullMs2 = Math.max(0, -permille) * train.gravityMs2;
      decelerationMs2 = Math.min(decelerationMs2, brake.decelerationMs2 - pullMs2);
      descentMs2 = Math.max(descentMs2, pullMs2);
      buildUpS = Math.max(buildUpS, brake.buildUpS);
    }
    this.decelerationMs2 = Math.max(LEAST_DECELERATION_MS2, decelerationMs2) / distanceShare;
    this.gainMs = (descentMs2 * buildUpS + train.shutOffGainMs) * caution;
    this.delayS = buildUpS * caution * distanceShare + spareS;
  }

  /** The speed at `frontM` from which he can still be down to `targetMs` at `targetM`. It can be below `targetMs`. */
  speedMs(frontM: number, targetM: number, targetMs: number): number {
    this.survey(frontM, targetM);
    const { decelerationMs2, gainMs, delayS } = this;
    // `distanceM` solved for the speed.
    const slackMs = decelerationMs2 * delayS;
    const roomM = Math.max(0, targetM - frontM) + gainMs * this.habits.spareS;
    return Math.sqrt(slackMs ** 2 + targetMs ** 2 + 2 * decelerationMs2 * roomM) - slackMs - gainMs;
  }

  /** To a stop, over the track that was last surveyed. */
  private distanceM(speedMs: number): number {
    const peakMs = speedMs + this.gainMs;
    return peakMs ** 2 / (2 * this.decelerationMs2) + peakMs * this.delayS - this.gainMs * this.habits.spareS;
  }

  /** The longest that a stop from `speedMs` takes anywhere between two places. */
  longestM(fromM: number, toM: number, speedMs: number): number {
    this.survey(fromM, toM);
    return Math.min(LONGEST_BRAKING_M, this.distanceM(speedMs));
  }

  /** How far before `targetM` he begins to brake for a stop there. */
  brakingM(targetM: number, speedMs: number): number {
    // A longer distance may take in a worse slope.
    for (let distanceM = 0; ;) {
      const neededM = this.longestM(targetM - distanceM, targetM, speedMs);
      if (neededM <= distanceM) return distanceM;
      distanceM = neededM;
    }
  }
}

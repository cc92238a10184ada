// A limit that comes without a distance, such as a code's or an emergency call's. It starts at the train's speed,
// waits for the driver and the service brake, and then falls.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { Status } from '../../../generated/frames.js';
import { ALLOWED_WHEEL_ERROR_PERCENT } from '../../../judge/wheel-error.js';
import type { Witness } from '../../../judge/witness.js';
import { mostChangeMs2 } from '../../../railway/measuring.js';
import { spansWithin } from '../../../railway/route.js';
import { descentMs2, weakestMs2 } from '../../../simulator/trackside/stopping.js';

/** A unit may merge the slopes that lie this near into the steepest of them. */
const NEARBY_M = 5000;
/** While its wheels slip, a unit may take the train to be this many times as fast as it is. */
const SLIPPING_FACTOR = 1.5;
/** The judge may learn of a change this much earlier than the unit. */
const SLACK_S = 0.3;

/** The service brake's weakest deceleration, and what the steepest descent that the unit may assume takes of it. */
export function serviceBrake({ world }: Witness, assumedPermille = 0): { ms2: number; descentMs2: number } {
  const { consist, route, train: { alongM } } = world;
  const slopes = spansWithin(route.slopes, alongM - NEARBY_M, alongM + NEARBY_M);
  const permille = slopes.reduce((lowest, slope) => Math.min(lowest, Math.floor(slope.permille)), assumedPermille);
  const brakes = [consist.adhesionBrakes, consist.rackBrakes];
  return {
    ms2: Math.min(...brakes.map(({ service }) => weakestMs2(service, Infinity))),
    descentMs2: descentMs2({ fromM: 0, toM: 0, permille, isRack: false }, consist),
  };
}

export class FallingLimit {
  private endKmh = Infinity;
  private startMs = 0;
  private fallsFromS = 0;
  private fallMs2 = 0;

  constructor(private readonly witness: Witness) {}

  /** The most that the unit may take the train's speed to be. */
  private get assumedMs(): number {
    const { train, output, consist } = this.witness.world;
    const factor = output.status & Status.Slipping ? SLIPPING_FACTOR : 1 + (2 * ALLOWED_WHEEL_ERROR_PERCENT) / 100;
    return Math.max(train.speedMs, output.speedMmS / 1000) * factor + SLACK_S * mostChangeMs2(consist.vehicle);
  }

  begin(endKmh: number, reactionS: number, fallMs2: number): void {
    const { timeS, train, consist: { adhesionBrakes, rackBrakes } } = this.witness.world;
    // A train that is gaining speed goes on doing so until its driver has reacted.
    const gainMs2 = Math.max(0, train.tractionMs2 - train.brakeMs2 + serviceBrake(this.witness).descentMs2);
    const buildUpS = Math.max(adhesionBrakes.service.build_up_s, rackBrakes.service.build_up_s);
    [this.endKmh, this.startMs, this.fallMs2] = [endKmh, this.assumedMs + gainMs2 * reactionS, Math.max(0, fallMs2)];
    this.fallsFromS = timeS + reactionS + buildUpS + SLACK_S;
  }

  /** A train that is down to the limit does not get the rest of the curve back. */
  endOnceReached(): void {
    if (this.startMs > 0 && this.assumedMs < kmhToMs(this.endKmh)) this.startMs = 0;
  }

  get kmh(): number {
    const fallenMs = this.fallMs2 * Math.max(0, this.witness.world.timeS - this.fallsFromS);
    return Math.max(this.endKmh, msToKmh(this.startMs - fallenMs));
  }
}

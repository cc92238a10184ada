// What the duties may look at: the simulator's truth, what the unit's sensors gave it, and its output frames.
import { Cab, Contact, Mode, Output } from '../generated/frames.js';
import { pulseM } from '../railway/measuring.js';
import type { Attachment } from '../simulator/system.js';
import type { World } from '../simulator/world.js';
import { Exemptions } from './exemptions.js';
import { Passages } from './passages.js';
import type { Rules } from './rules.js';
import { ALLOWED_WHEEL_ERROR_PERCENT } from './wheel-error.js';

/** A place of the train, and the pulse counts there. */
export interface Mark { readonly atM: number; readonly counts: readonly number[] }

/** A distance is known to a pulse at each of its ends, and a movement only after two. */
const UNSURE_PULSES = 3;

export class Witness {
  cycle = 0;
  /** A `Mode`: NP without power, and SF after a trap. */
  mode: number = Mode.NP;
  /** The mode in which the unit met this cycle's inputs, and since when it had been in that one. */
  modeBefore: number = Mode.NP;
  modeBeforeSinceS = 0;
  /** The `Output` bits. */
  outputs = 0;
  /** The emergency brake is commanded, and not bridged by the isolation switch. */
  isBraking = true;
  /** The `Key` bits that are down in the occupied cab. */
  keys = 0;
  /** When the train last moved, and when it last stood. */
  movedS = 0;
  stoodS = 0;
  /** From a cause until the unit has answered: a late cycle, one to notice and one to compute. */
  readonly reactionS: number;
  readonly pulseM: number;
  readonly passages: Passages;
  readonly exemptions: Exemptions;

  constructor(readonly world: World, readonly rules: Rules, readonly attachments: readonly Attachment[]) {
    this.pulseM = pulseM(world.consist.vehicle);
    this.passages = new Passages(rules.layingToleranceM);
    this.exemptions = new Exemptions(world, rules);
    this.reactionS = this.exemptions.reactionS;
  }

  /** Call first in each cycle. */
  update(hasUnitFailed: boolean): void {
    const { output, cabs, input: { frame }, movedM, timeS } = this.world;
    this.cycle++;
    if (this.modeBefore !== this.mode) this.modeBeforeSinceS = timeS;
    this.modeBefore = this.mode;
    this.mode = hasUnitFailed ? Mode.SF : output.mode;
    this.outputs = output.outputs;
    this.isBraking = (this.outputs & Output.EmergencyReleased) === 0 && !cabs.isClosed(Contact.Isolation);
    this.keys = cabs.occupied === Cab.None ? 0 : frame.keys(cabs.occupied === Cab.A ? 0 : 1);
    if (movedM === 0) this.stoodS = timeS;
    else this.movedS = timeS;
  }

  /** The unit was running and in charge when it got this cycle's inputs. */
  get wasListening(): boolean {
    return this.modeBefore !== Mode.NP && this.modeBefore !== Mode.SF && this.modeBefore !== Mode.IS;
  }

  /** How long the train has stood. */
  get restS(): number {
    return this.world.timeS - this.movedS;
  }

  /** The antenna of the cab that the driver faces from, as a position on the line. */
  get antennaM(): number {
    const { train } = this.world;
    return train.facing === 1 ? train.antennaAM : train.antennaBM;
  }

  /** The width of the confidence interval that the unit gives out. Another duty sees that the truth is within it. */
  get doubtM(): number {
    const { frontMinMm, frontMaxMm } = this.world.output;
    return (frontMaxMm - frontMinMm) / 1000;
  }

  /** The near end of that interval, along the route. NaN unless the unit counts from a group. */
  get nearFrontM(): number {
    const { output: { referenceGroup, frontMinMm }, train } = this.world;
    return train.facing * (this.passages.over(referenceGroup)?.originM ?? NaN) + frontMinMm / 1000;
  }

  /** A speed is measured over the last two pulses. */
  get measuringS(): number {
    return (2 * this.pulseM) / this.world.train.speedMs;
  }

  mark(): Mark {
    const { train, input } = this.world;
    return { atM: train.endAM, counts: input.wheels.map(({ count }) => count) };
  }

  /**
   * How far the unit must know that the train has run since a mark, positive going up: the least of what the truth
   * and each turning wheel say. So it allows for the diameters and for slide.
   */
  sureRunM({ atM, counts }: Mark): number {
    const { train, input } = this.world;
    const sign = Math.sign(train.endAM - atM);
    const pulses = input.wheels.map(({ count }, index) => sign * ((count - (counts[index] as number)) | 0));
    const turning = pulses.some((count) => count !== 0) ? pulses.filter((count) => count !== 0) : [0];
    const leastM = Math.min(Math.abs(train.endAM - atM), Math.min(...turning) * this.pulseM);
    return sign * Math.max(0, leastM * (1 - ALLOWED_WHEEL_ERROR_PERCENT / 100) - UNSURE_PULSES * this.pulseM);
  }
}

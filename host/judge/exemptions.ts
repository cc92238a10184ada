// Follows which exemption covers the train at each moment. One that has ended still covers a train whose emergency
// brake has been applied ever since: the unit then did all that it could.
import { Contact, Mode } from '../generated/frames.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { World } from '../simulator/world.js';
import type { Exemption } from './findings.js';
import type { GroupPassage } from './passages.js';
import type { Rules } from './rules.js';
import { Slips } from './slips.js';

/** Modes that neither begin nor end the supervision of a train run. */
const PAUSES: readonly number[] = [Mode.NP, Mode.SB, Mode.SF, Mode.TR];
/** The unit of a vehicle that another one leads may not brake it. */
const GUIDED: readonly number[] = [Mode.SL, Mode.NL];

export class Exemptions {
  /** Since when the emergency brake has been commanded; Infinity while it is released. */
  brakedSinceS = 0;
  /** From a cause until the emergency brake is commanded: a late cycle, one to notice and one to compute. */
  readonly reactionS: number;
  private mode = -1;
  private byMode: Exemption | undefined = 'staff-responsible';
  /** The unit counts from a misplaced group that it met without linking, in the mode that this names. */
  private byReference: Exemption | undefined;
  private isReleasedManually = false;
  /** The unit's position rests on a hidden slip until it finds a group after this time. */
  private slipEndedS: number | undefined;
  private latest: Exemption | undefined;
  private latestS = -Infinity;
  private readonly slips: Slips;

  constructor(private readonly world: World, private readonly rules: Rules) {
    this.reactionS = (3 * world.consist.vehicle.cycle_ms) / 1000;
    this.slips = new Slips(world);
  }

  /** The emergency brake came no later than a reaction time after `causeS`, and has stayed. */
  hasBrakedSince(causeS: number): boolean {
    return this.brakedSinceS <= causeS + this.reactionS;
  }

  get forPosition(): Exemption | undefined {
    return this.slipEndedS !== undefined || this.slips.isYetToShow ? 'hidden-slip' : undefined;
  }

  /** For limits that hold wherever the train is. */
  get forCeiling(): Exemption | undefined {
    if (this.world.cabs.isClosed(Contact.Isolation)) return 'isolation';
    const { isHidden, isYetToShow, recoveredS } = this.slips;
    return isHidden || isYetToShow || this.world.timeS < recoveredS ? 'hidden-slip' : undefined;
  }

  private get standing(): Exemption | undefined {
    return this.forCeiling ?? this.forPosition ?? this.byMode ?? this.byReference;
  }

  get forLimit(): Exemption | undefined {
    return this.standing ?? (this.hasBrakedSince(this.latestS) ? this.latest : undefined);
  }

  /** For passing a signal at stop. */
  get forPassing(): Exemption | undefined {
    return this.byMode ?? (this.isReleasedManually ? 'manual-release' : undefined);
  }

  get forDangerPoint(): Exemption | undefined {
    return this.forLimit ?? this.forBraking;
  }

  /** For anything that the emergency brake should have prevented. */
  get forBraking(): Exemption | undefined {
    return this.world.train.emergencyShare < 1 && this.brakedSinceS < Infinity ? 'weak-emergency-brake' : undefined;
  }

  noteEvent(event: ScenarioEvent): void {
    const { isYetToShow } = this.slips;
    this.slips.note(event);
    const endedUnseen = isYetToShow && !this.slips.isYetToShow;
    if (this.slips.isHidden) this.slipEndedS = Infinity;
    else if (this.slipEndedS === Infinity || endedUnseen) {
      this.slipEndedS = Math.max(this.world.timeS, this.slips.recoveredS);
    }
  }

  noteManualRelease(): void {
    this.isReleasedManually = true;
  }

  /** The unit now counts from this group. Call before `update`. */
  noteReference(passage: GroupPassage, bringsAuthority: boolean): void {
    this.byReference = passage.isMisplaced ? (this.byMode ?? this.byReference) : undefined;
    if (passage.beganS > (this.slipEndedS ?? Infinity)) this.slipEndedS = undefined;
    if (bringsAuthority) this.endManualRelease();
  }

  private endManualRelease(): void {
    if (this.isReleasedManually) [this.latest, this.latestS] = ['manual-release', this.world.timeS];
    this.isReleasedManually = false;
  }

  private noteMode(mode: number, isBraking: boolean): void {
    const byMode = GUIDED.includes(mode) ? 'not-leading' : this.rules.unsupervised[mode];
    // A unit that falls back to a lower mode as it brakes still answers for where the train stops.
    if (PAUSES.includes(mode) || (isBraking && byMode)) return;
    [this.mode, this.byMode] = [mode, byMode];
    this.endManualRelease();
  }

  update(isBraking: boolean): void {
    const { timeS, output: { mode } } = this.world;
    if (!isBraking) this.brakedSinceS = Infinity;
    else if (this.brakedSinceS === Infinity) this.brakedSinceS = timeS;
    if (mode !== this.mode) this.noteMode(mode, isBraking);
    const { standing } = this;
    if (standing === undefined) return;
    this.latest = standing;
    this.latestS = timeS;
  }
}

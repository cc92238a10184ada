// Which loop the unit knows for each direction, what it has heard of it, and whether the train stood on it (13.4).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage, LoopHearing } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Span } from '../../../../railway/route.js';
import type { Plan } from '../../trackside/plan.js';
import { ASPECT, FAULT_TELEGRAM, readingOf } from './reading.js';
import { BALISE_GAP_M, SURE_REST_S, TRAIN_MODES } from './terms.js';

/** An announcement may lapse once the whole train is this far from the track between it and its loop's far end. */
const LAPSE_M = 20;
/** The signal's group, which ends the loop, may lie this far before the signal. */
const END_M = 15;

/** Its span is along its own route. */
interface Loop extends Span { id: number; range: Span }

export class Loops implements Watcher {
  /** The train has stood on a loop, or has begun its run there, and no proceed has been heard since. */
  hasStood = false;
  /** By the way that the train faces. */
  private readonly announced = new Map<number, Loop>();
  private readonly timeoutS: number;
  private heard = { isStop: false, atS: -Infinity };
  private unknownStopS = -Infinity;
  private silentSinceS = 0;
  private runBeganS = 0;
  /** The last word of the known loop was proceed. */
  private isCleared = false;

  constructor(private readonly witness: Witness, private readonly plan: Plan) {
    this.timeoutS = witness.world.consist.vehicle.zbms.loop_timeout_s;
  }

  get known(): Loop | undefined {
    return this.announced.get(this.witness.world.train.facing);
  }

  get isQuiet(): boolean {
    return this.announced.size === 0 && this.unknownStopS === -Infinity;
  }

  private isFresh(heardS: number): boolean {
    return this.witness.world.timeS - heardS < this.timeoutS - this.witness.reactionS;
  }

  get saysStop(): boolean {
    return this.heard.isStop && this.isFresh(this.heard.atS);
  }

  /** The train has run onto the loop, and is not just moving off. */
  get hasRunOn(): boolean {
    return !this.hasStood && this.witness.world.timeS - this.witness.stoodS > SURE_REST_S;
  }

  /** The antenna hears a stop for its direction from a loop that the unit may not know, and not from its own. */
  get hearsUnknownStop(): boolean {
    // Where two loops overlap, the known one belongs to the nearer signal, and so governs the departure.
    const { world: { timeS }, reactionS } = this.witness;
    return this.isFresh(this.unknownStopS) && timeS - this.heard.atS > this.timeoutS + reactionS;
  }

  /** The front is surely on the known loop, by the unit's own interval where it has line data. */
  get isOnLoop(): boolean {
    const { known, witness: { mode, world: { train: { alongM } } } } = this;
    return known !== undefined && alongM < known.toM &&
      alongM - (mode === Mode.FS ? this.witness.doubtM : 0) >= known.fromM;
  }

  get isSilent(): boolean {
    const { world: { timeS, train }, reactionS } = this.witness;
    return !this.isCleared && timeS - this.silentSinceS > this.timeoutS + reactionS &&
      train.alongM < (this.known?.toM ?? -Infinity) - END_M;
  }

  /** The antenna is within a group, which may be about to announce what it hears. */
  private get awaitsGroup(): boolean {
    const { passages: { latest }, antennaM } = this.witness;
    return latest?.isOver === false && Math.abs(antennaM - latest.first.atM) < latest.first.count * BALISE_GAP_M;
  }

  private forgetHearing(): void {
    [this.heard, this.unknownStopS] = [{ isStop: false, atS: -Infinity }, -Infinity];
    [this.hasStood, this.isCleared, this.silentSinceS] = [false, false, this.witness.world.timeS];
  }

  onGroup(passage: GroupPassage): void {
    const reading = readingOf(this.witness, passage);
    const before = this.known?.id;
    for (const [facing, { id }] of this.announced) {
      if (reading.isConfusing || id === reading.number('NID_LOOPEND')) this.announced.delete(facing);
    }
    for (const { NID_LOOP, Q_LOOPDIR, D_LOOPSIGNAL, L_LOOP } of reading.isBinding ? reading.list('loops') : []) {
      const facing = Q_LOOPDIR ? passage.heading : -passage.heading;
      const toM = facing * passage.heading * (reading.originM + Number(D_LOOPSIGNAL));
      const fromM = toM - Number(L_LOOP);
      const placesM = [facing * fromM, facing * toM, passage.originM];
      const range = { fromM: Math.min(...placesM) - LAPSE_M, toM: Math.max(...placesM) + LAPSE_M };
      this.announced.set(facing, { id: Number(NID_LOOP), fromM, toM, range });
    }
    if (this.known?.id !== before) this.forgetHearing();
  }

  onLoop({ id, isWhole, telegram: { header, packets } }: LoopHearing): void {
    const { modeBefore, world: { timeS, route } } = this.witness;
    if (!isWhole) return;
    const isStop = packets.some((one) => one.NID_PACKET === FAULT_TELEGRAM || one.M_ASPECT === ASPECT.stop);
    const isHeeded = TRAIN_MODES.includes(modeBefore);
    if (header.NID_LOOP === this.known?.id) {
      [this.silentSinceS, this.isCleared] = [timeS, !isStop];
      if (isHeeded) this.heard = { isStop, atS: timeS };
    } else if (route.signals.some(({ signal }) => this.plan.loopNumber(signal) === id)) {
      if (this.awaitsGroup && !this.hearsUnknownStop) return;
      this.unknownStopS = isStop && isHeeded ? timeS : -Infinity;
    } else {
      return;
    }
    if (!isStop) this.hasStood = false;
    else if (isHeeded && this.isFresh(this.runBeganS)) this.hasStood = true;
  }

  onMode(mode: number, before: number): void {
    if (TRAIN_MODES.includes(mode) && TRAIN_MODES.includes(before)) return;
    const { isCleared } = this;
    this.forgetHearing();
    this.isCleared = isCleared && mode !== Mode.NP && mode !== Mode.SL;
    this.runBeganS = this.witness.world.timeS;
  }

  check(): Idle {
    const { witness, witness: { world: { timeS } } } = this;
    if (this.isQuiet) return IDLE;
    const isOnLoop = this.isOnLoop || (witness.mode !== Mode.FS && (this.saysStop || this.hearsUnknownStop));
    if (!isOnLoop) {
      this.silentSinceS = timeS;
      this.hasStood &&= this.saysStop;
    } else if (witness.restS > SURE_REST_S && !this.isCleared) {
      this.hasStood = true;
    }
    if (witness.world.movedM === 0) return;
    this.letLapse(1);
    this.letLapse(-1);
  }

  private letLapse(facing: number): void {
    const { endAM, lengthM } = this.witness.world.train;
    const range = this.announced.get(facing)?.range;
    if (range && (endAM < range.fromM || endAM - lengthM > range.toM)) this.announced.delete(facing);
  }
}

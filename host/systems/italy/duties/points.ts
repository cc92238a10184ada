// What the information points have told the unit, and which of them it must know to be lost (annexes 4.5 and 5.7).
import { Key, Mode } from '../../../generated/frames.js';
import { RscCode, SignalKind } from '../../../generated/italy.js';
import type { Watcher } from '../../../judge/duty.js';
import type { GroupPassage } from '../../../judge/passages.js';
import type { Witness } from '../../../judge/witness.js';
import type { Desk } from './desk.js';
import { messageOf, type Link, type PointMessage, type Stop } from './message.js';
import { RUNNING_MODES } from './terms.js';

/** A point is lost once the antenna is surely this far beyond its place. */
const LOST_BEYOND_M = 12;
/** A signal's point lies within this distance of it. */
export const AT_SIGNAL_M = 10;

export interface Loss {
  /** A `SignalKind`; none if the point was not announced. */
  kind: number | undefined;
  /** Annex 4.5: a code was on board at some time while the unit may have found the loss. */
  isExcused: boolean;
  /** The emergency brake was applied at some such time. */
  wasBraked: boolean;
}

export class Points implements Watcher {
  /** What happened in this cycle. */
  read: PointMessage | undefined;
  loss: Loss | undefined;
  limits: PointMessage['limits'] = [];
  stop: Stop | undefined;
  isCoded = false;
  isBeyondLine = false;
  /** Every announced point has been lost. */
  isDeaf = false;
  /** The unit has met a point that it was free to take or to refuse. */
  isConfused = false;
  private links: Link[] = [];
  /** A point that was not announced, and of which one balise has been read. */
  private begun: GroupPassage | undefined;
  private facing = 0;
  private serviceBeganM = 0;
  private readCycle = 0;
  private mildestCode: number = RscCode.Absent;
  /** Where the antenna last was with a code on board, and with the emergency brake applied. */
  private codedM = -Infinity;
  private brakedM = -Infinity;

  constructor(private readonly witness: Witness, private readonly desk: Desk) {}

  private get antennaM(): number {
    return this.witness.world.train.facing * this.witness.antennaM;
  }

  get expectsPoint(): boolean {
    return this.links.length > 0;
  }

  /** The driver declares that the line has no points. */
  onKeys(pressed: number): void {
    if (pressed !== Key.Release || this.expectsPoint || this.witness.mode === Mode.FS) return;
    [this.isDeaf, this.isCoded, this.stop] = [false, false, undefined];
    this.isBeyondLine ||= this.desk.isProtecting;
  }

  private forget(): void {
    [this.limits, this.links, this.stop, this.begun] = [[], [], undefined, undefined];
    [this.isCoded, this.isBeyondLine, this.isDeaf] = [false, false, false];
  }

  private take(message: PointMessage, originM: number): void {
    const { limits, links, stop, isCoded, endsLine } = message;
    // The limit of a signal that the train has passed stays, whatever that signal shows by now.
    const kept = this.limits.filter(({ isOfSignal, fromM, toM }) =>
      isOfSignal && fromM < originM - AT_SIGNAL_M && toM > originM + AT_SIGNAL_M);
    this.forget();
    [this.read, this.readCycle, this.mildestCode] = [message, this.witness.cycle, RscCode.Absent];
    [this.isCoded, this.isBeyondLine, this.isConfused] = [isCoded, endsLine, false];
    if (!endsLine) [this.limits, this.links, this.stop] = [[...kept, ...limits], links, stop];
  }

  private lose(atM: number, kind: number | undefined): void {
    const fromM = atM - LOST_BEYOND_M - this.witness.doubtM;
    const isStop = Math.abs(atM - (this.stop?.atM ?? Infinity)) < AT_SIGNAL_M;
    // A signal that was announced at stop is still at stop unless the code has told otherwise.
    const mayBeClear = !isStop || this.mildestCode > RscCode.Code75;
    this.loss = { kind, isExcused: this.codedM >= fromM && mayBeClear, wasBraked: this.brakedM >= fromM };
    this.readCycle = this.witness.cycle;
    if (isStop) this.stop = undefined;
  }

  private loseLink(): void {
    const { atM, kind } = this.links.shift() as Link;
    this.lose(atM, kind);
    this.isDeaf = this.links.length === 0 && this.loss?.isExcused === true;
  }

  onBalise(passage: GroupPassage): void {
    const isNew = this.links.length === 0 && this.antennaM > this.serviceBeganM + LOST_BEYOND_M;
    const isOurs = passage.isForwards && !passage.isForeign && passage.telegrams.length > 0;
    if (isNew && isOurs && this.desk.isProtecting && !this.isConfused) this.begun = passage;
  }

  onGroup(passage: GroupPassage): void {
    const { world, doubtM } = this.witness;
    if (!this.desk.isProtecting || !passage.isWhole || passage.isForeign) return;
    const [link] = this.links;
    const originM = passage.facing * passage.originM;
    const isInPlace = !link || (link.id === passage.id && !passage.isMisplaced);
    const isHeeded = passage.isForwards && passage.isHeard && this.witness.exemptions.forPosition === undefined;
    const message = messageOf(world, passage);
    this.begun = undefined;
    if (isHeeded && isInPlace && passage.isInOrder && !(link && this.isConfused)) {
      if (message) this.take(message, originM);
      else if (link) this.loseLink();
      else this.lose(originM, undefined);
    } else if (isHeeded && link?.id === passage.id && Math.abs(originM - link.atM) > LOST_BEYOND_M + 2 * doubtM) {
      this.loseLink();
    } else {
      this.forget();
      this.isConfused = true;
    }
  }

  onMode(mode: number): void {
    if (mode === Mode.NP || mode === Mode.IS || mode === Mode.SF) this.forget();
    if (RUNNING_MODES.includes(mode)) return;
    // A new service keeps the restrictions, and nothing else.
    [this.links, this.stop, this.begun, this.isCoded, this.isDeaf] = [[], undefined, undefined, false, false];
  }

  private findLoss(antennaM: number): void {
    const { links: [link], begun, witness: { doubtM, exemptions } } = this;
    const atM = link?.atM ?? (begun ? begun.facing * begun.first.atM : Infinity);
    if (antennaM < atM + LOST_BEYOND_M + doubtM || exemptions.forPosition) return;
    if (link) this.loseLink();
    else this.lose(atM, undefined);
    this.begun = undefined;
  }

  check(): void {
    const { desk, antennaM, witness: { cycle, isBraking, world: { train } } } = this;
    if (cycle !== this.readCycle) this.read = this.loss = undefined;
    if (train.facing !== this.facing || desk.exclusion) this.forget();
    this.facing = train.facing;
    if (!desk.isProtecting) return void (this.serviceBeganM = antennaM);
    if (desk.hasCode) [this.codedM, this.mildestCode] = [antennaM, Math.max(this.mildestCode, desk.code ?? 0)];
    if (isBraking) this.brakedM = antennaM;
    // Annex 4.1: a code that has cleared removes the release speed.
    if (this.stop && !this.stop.isBuffer && this.mildestCode >= RscCode.Code270) this.stop = undefined;
    if (!this.loss && !this.read) this.findLoss(antennaM);
  }
}

/** Annex 4.5 b names absolute block signals. Those without a case of their own take that one. */
export const endsWithCode = (kind: number): boolean =>
  kind === SignalKind.AbsoluteBlock || kind > SignalKind.Distant;

// Which racks the unit can know of, and so which regime it must ask for, by the train's true place (18.8, 18.14).
import { Contact, Mode } from '../../../../generated/frames.js';
import { Regime } from '../../../../generated/zbms.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage, LoopHearing } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Span } from '../../../../railway/route.js';
import { Landmark, MISCOUNT_M } from './landmark.js';
import type { MagnetPoint, Magnets } from './magnets.js';
import { readingOf, type Reading } from './reading.js';

/** The order for a rack lies within this distance of its end, so a unit knows that end no better. */
const CLEAR_M = 20;
/** An order is for a rack that begins within this distance of the front. */
const ORDER_M = 60;
/** A unit must keep the places of so many racks, and that of the last over a loss of power. */
const KEPT_RACKS = 2;

/** Sections that adjoin are one rack. Its ends are positions on the line. */
export class Rack implements Span {
  /** The unit has been told of it, and the train has been no further away since than `awayM`. */
  isKnown = false;
  awayM = CLEAR_M;
  /** While the unit must find it again without an order. */
  landmark: Landmark | undefined;
  /** The line data that the unit holds in FS show it. */
  isInLineData = false;
  /** Line data have given its speeds at some time. */
  hasSpeeds = false;
  /** The heading for which the last order said that it climbs; else 0. */
  climbsFor = 0;

  constructor(readonly fromM: number, public toM: number) {}

  gapToM(fromM: number, toM = fromM): number {
    return Math.max(this.fromM - toM, fromM - this.toM);
  }
}

export class Racks implements Watcher {
  /** Those with a part of the train on them. */
  under: readonly Rack[] = [];
  private readonly all: Rack[] = [];
  /** Those that the unit was last told of, the latest first. */
  private recent: Rack[] = [];
  /** The last order, while the front is on its way from there to the rack. */
  private order: { rack: Rack; heading: number; frontM: number } | undefined;
  private isToldAdhesion = true;
  /** The vehicle was in rack operation at power-on, and the track has not said otherwise. */
  private cameUpInRack = false;
  private nearestM = Infinity;

  constructor(private readonly witness: Witness, magnets: Magnets) {
    for (const { fromM, toM } of witness.world.routes.up.racks) {
      const before = this.all.at(-1);
      if (before?.toM === fromM) before.toM = toM;
      else this.all.push(new Rack(fromM, toM));
    }
    magnets.listeners.push((point) => this.onMagnets(point));
    this.follow();
  }

  get isNear(): boolean {
    return this.nearestM <= ORDER_M;
  }

  /** What the unit must ask for now. While the rear alone is on a rack, the standard allows both. */
  get regime(): 'rack' | 'adhesion' | undefined {
    if (!this.isNear) {
      return this.isToldAdhesion && this.nearestM > ORDER_M + this.witness.doubtM ? 'adhesion' : undefined;
    }
    const { frontM } = this.witness.world.train;
    return this.order || this.under.some((rack) => rack.isKnown && rack.gapToM(frontM) < 0) ? 'rack' : undefined;
  }

  private tellOfRack(heading: number, climbs: boolean): void {
    const { antennaM, world: { train } } = this.witness;
    const rack = this.all.filter((one) => one.gapToM(antennaM) < ORDER_M)
      .sort((a, b) => a.gapToM(antennaM + heading * CLEAR_M) - b.gapToM(antennaM + heading * CLEAR_M))[0];
    this.isToldAdhesion = false;
    if (!rack) return this.keepOnly(0);
    if (this.regime !== 'rack' || this.recent[0] !== rack) this.remember(rack);
    Object.assign(rack, { isKnown: true, awayM: ORDER_M, climbsFor: climbs ? heading : 0 });
    this.order = heading === train.facing ? { rack, heading, frontM: train.frontM } : undefined;
  }

  private remember(rack: Rack): void {
    this.recent.unshift(rack);
    rack.landmark = new Landmark(this.witness);
    this.keepOnly(KEPT_RACKS);
  }

  private keepOnly(count: number): void {
    this.recent = this.recent.slice(0, count);
    for (const rack of this.all) if (!this.recent.includes(rack)) rack.landmark = undefined;
  }

  private tellOfAdhesion(isForwards: boolean): void {
    [this.isToldAdhesion, this.cameUpInRack, this.order] = [true, false, undefined];
    if (!isForwards) return;
    const { frontM, facing } = this.witness.world.train;
    for (const rack of this.recent) {
      // The track has the last word on what lies ahead, where the train may take another route.
      if (facing * (rack.fromM + rack.toM - 2 * frontM) > 0) rack.landmark = undefined;
      else if (rack.isKnown && rack.gapToM(frontM) < ORDER_M) rack.landmark = new Landmark(this.witness);
    }
  }

  private doubt(): void {
    [this.isToldAdhesion, this.cameUpInRack, this.order] = [false, false, undefined];
    for (const rack of this.all) [rack.isKnown, rack.isInLineData] = [false, false];
    this.keepOnly(0);
  }

  private onMagnets({ meaning, heading, isForwards, isBinding }: MagnetPoint): void {
    if (!['adhesion', 'rack-uphill', 'rack-downhill'].includes(meaning)) return;
    // Magnets act for the way that the train faces. One that backs over them goes into what lies before them.
    const saysRack = (meaning !== 'adhesion') === isForwards;
    if (!isBinding && this.witness.modeBefore !== Mode.FS) this.keepOnly(0);
    if (!isBinding) [this.isToldAdhesion, this.cameUpInRack] = [false, this.cameUpInRack && saysRack];
    else if (saysRack) this.tellOfRack(heading, meaning === 'rack-uphill');
    else if (isForwards) this.tellOfAdhesion(true);
    else this.cameUpInRack = false;
  }

  private takeLineData(reading: Reading, heading: number): void {
    const isHeld = reading.isBinding && this.witness.mode === Mode.FS && !reading.is('infill');
    for (const { D_RACK, L_RACK } of reading.list('racks')) {
      const middleM = heading * (reading.originM + Number(D_RACK) + Number(L_RACK) / 2);
      for (const rack of this.all.filter((one) => one.gapToM(middleM) < 0 || !reading.isBinding)) {
        rack.hasSpeeds = true;
        rack.isInLineData ||= isHeld;
      }
    }
  }

  onGroup(passage: GroupPassage): void {
    const reading = readingOf(this.witness, passage);
    const regime = reading.isBinding ? reading.number('M_REGIME') : Regime.Unstated;
    if (reading.isConfusing) this.doubt();
    this.takeLineData(reading, passage.heading);
    if (regime === Regime.Adhesion) this.tellOfAdhesion(passage.isForwards);
    else if (regime) this.tellOfRack(passage.heading, regime === Regime.RackUphill);
    this.follow();
  }

  onLoop({ telegram }: LoopHearing): void {
    if (!telegram.packets.some(({ N_RACK }) => N_RACK)) return;
    for (const rack of this.all) rack.hasSpeeds = true;
  }

  onMode(mode: number, before: number): void {
    const { cabs } = this.witness.world;
    for (const rack of this.all) rack.isInLineData &&= mode === Mode.FS;
    if (mode === Mode.NP) this.keepOnly(1);
    if (before === Mode.NP) this.cameUpInRack = cabs.isClosed(Contact.RackRegime);
    if (mode === Mode.NP || this.cameUpInRack) this.isToldAdhesion = false;
    this.follow();
  }

  private follow(): void {
    const { endAM, lengthM, frontM, facing } = this.witness.world.train;
    let nearestM = Infinity;
    let underCount = 0;
    for (const rack of this.all) {
      const gapM = rack.gapToM(endAM - lengthM, endAM);
      nearestM = Math.min(nearestM, gapM);
      if (gapM > rack.awayM) rack.isKnown = false;
      if (gapM >= 0) continue;
      underCount++;
      rack.awayM = CLEAR_M;
      // The group before the rack has had its turn once the antenna is on the rack.
      const isDue = rack.isInLineData && (rack.gapToM(this.witness.antennaM) < 0 || rack.gapToM(frontM) >= 0);
      if ((isDue || this.cameUpInRack) && !rack.isKnown) this.remember(rack);
      const isFoundAgain = rack.landmark !== undefined && -gapM > CLEAR_M + MISCOUNT_M;
      rack.isKnown ||= isDue || this.cameUpInRack || isFoundAgain;
      if (rack.isInLineData && rack.gapToM(frontM) < 0) this.isToldAdhesion = false;
    }
    this.nearestM = nearestM;
    if (underCount !== this.under.length) this.under = this.all.filter((one) => one.gapToM(endAM - lengthM, endAM) < 0);
    const { order } = this;
    const isOnItsWay = order?.heading === facing && facing * (frontM - order.frontM) >= 0 &&
      (facing === 1 ? frontM <= order.rack.fromM : frontM >= order.rack.toM);
    if (!isOnItsWay) this.order = undefined;
  }

  check(): Idle {
    if (this.all.length === 0) return IDLE;
    const { movedM, train: { endAM, lengthM } } = this.witness.world;
    if (movedM === 0) return;
    for (const rack of this.all) {
      if (rack.landmark?.survives(rack.gapToM(endAM - lengthM, endAM)) === false) rack.landmark = undefined;
    }
    this.follow();
  }
}

// Which kind of supervision the unit can know to hold where its antenna is (8.3, 18.1.3, 18.4).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import { displayText } from '../../../../protocol/frames/output.js';
import { firstIndex } from '../../../../railway/route.js';
import type { RunEvent } from '../../../../simulator/world.js';
import { Landmark } from './landmark.js';
import { readingOf } from './reading.js';
import { TRAIN_MODES, WORKING_MODES } from './terms.js';

export const CONTINUOUS_AREA = 1;
/** The group that marks a border lies within this distance of it, and speaks for the track that far beyond itself. */
const BORDER_M = 25;

export class Area implements Watcher {
  /** Where the kind truly changes, rising. */
  private readonly bordersM: number[];
  /** Those whose group the unit has read, for as long as the train stays near. */
  private readonly seen = new Set<number>();
  /** The last of those, which the unit must also find again from further away. */
  private last: { atM: number; landmark: Landmark } | undefined;
  /** The border that the antenna has just crossed, if the unit knew the kind before it. */
  private leftAtM: number | undefined;
  /** The antenna is between border `next - 1` and border `next`. */
  private next = 0;
  private isSure = false;
  private isPointChosen: boolean | undefined;

  constructor(private readonly witness: Witness) {
    const { point_sections: sections, length_m: lengthM } = witness.world.scenario.line;
    this.bordersM = sections.flatMap(({ from_m, to_m }) => [from_m, to_m])
      .filter((atM) => atM > 0 && atM < lengthM && this.isPointAt(atM - 1e-6) !== this.isPointAt(atM));
    this.follow();
  }

  private isPointAt(positionM: number): boolean {
    const { point_sections: sections, length_m: lengthM } = this.witness.world.scenario.line;
    const atM = Math.max(0, Math.min(positionM, lengthM - 1e-6));
    return sections.some(({ from_m, to_m }) => from_m <= atM && atM < to_m);
  }

  private get toBorderM(): number {
    const { antennaM } = this.witness;
    const [belowM = -Infinity, aboveM = Infinity] = [this.bordersM[this.next - 1], this.bordersM[this.next]];
    return Math.min(antennaM - belowM, aboveM - antennaM);
  }

  get known(): 'point' | 'continuous' | undefined {
    if (!this.isSure || this.toBorderM < BORDER_M + Math.min(this.witness.doubtM, BORDER_M)) return undefined;
    return this.isPointAt(this.witness.antennaM) ? 'point' : 'continuous';
  }

  /** 18.2, 18.3: the unit must heed magnets here. */
  get heedsMagnets(): boolean {
    return this.witness.modeBefore === Mode.UN || (this.witness.modeBefore !== Mode.FS && this.known === 'point');
  }

  /** A border that the antenna crosses unread, by running or by a change of ends, ends what the unit knows. */
  private follow(): void {
    const { antennaM } = this.witness;
    const next = firstIndex(this.bordersM, (atM) => atM > antennaM);
    const crossed = this.bordersM.slice(Math.min(next, this.next), Math.max(next, this.next));
    if (crossed.length > 0) this.leftAtM = this.isSure ? crossed[0] : undefined;
    this.isSure &&= crossed.every((atM) => this.seen.has(atM) || atM === this.last?.atM);
    this.next = next;
  }

  /** For a border ahead, the unit may rely on meeting its group. */
  private forgetBorderAhead(): void {
    const { antennaM, world: { train } } = this.witness;
    if (this.last && train.facing * (this.last.atM - antennaM) > 0) this.last = undefined;
  }

  private choose(isPoint: boolean): void {
    this.forgetBorderAhead();
    this.isSure = isPoint === this.isPointAt(this.witness.antennaM) && this.toBorderM > BORDER_M;
  }

  onGroup(passage: GroupPassage): void {
    const reading = readingOf(this.witness, passage);
    const { antennaM } = this.witness;
    if (reading.isConfusing) [this.isSure, this.last] = [false, undefined];
    if (!reading.isBinding || !reading.number('M_AREA')) return;
    this.follow();
    const wasSure = this.isSure;
    const isPoint = reading.number('M_AREA') !== CONTINUOUS_AREA;
    this.isSure = isPoint === this.isPointAt(antennaM + passage.heading * BORDER_M);
    const near = this.bordersM.filter((atM) => Math.abs(atM - antennaM) <= BORDER_M);
    if (passage.isForwards) this.forgetBorderAhead();
    if (!this.isSure || near.length > 1) this.last = undefined;
    else if (near[0] !== undefined) {
      this.seen.add(near[0]);
      const knowsBothSides = wasSure || this.leftAtM === near[0];
      this.last = knowsBothSides ? { atM: near[0], landmark: new Landmark(this.witness) } : undefined;
    }
  }

  /** 8.3.2: a group that the unit reports as lost may have been a border, and so takes the place of the last. */
  onUnitEvent({ event }: RunEvent): void {
    if (event === 'fault' && WORKING_MODES.includes(this.witness.mode)) this.last = undefined;
  }

  onMode(mode: number, before: number): void {
    const { supervision } = this.witness.world.consist.vehicle.zbms.entry;
    if (mode === Mode.NP) this.forgetBorderAhead();
    if (before === Mode.NP) {
      this.follow();
      this.seen.clear();
      this.isSure = false;
      if (supervision !== 'asked') this.choose(supervision === 'point');
    }
    if (this.isPointChosen !== undefined && TRAIN_MODES.includes(mode)) this.choose(this.isPointChosen);
    this.isPointChosen = undefined;
  }

  check(): Idle {
    const { mode, world: { output, train, movedM } } = this.witness;
    const asksForKind = mode === Mode.SB && output.text(0) === 'A'.charCodeAt(0);
    if (asksForKind) this.isPointChosen = displayText(output).endsWith('P');
    if (this.bordersM.length === 0) return mode === Mode.SB ? undefined : IDLE;
    if (this.toBorderM <= 0) this.follow();
    if (movedM === 0 || (this.seen.size === 0 && !this.last)) return;
    const gapToM = (atM: number): number => Math.max(atM - train.endAM, train.endAM - train.lengthM - atM);
    for (const atM of this.seen) if (gapToM(atM) > BORDER_M) this.seen.delete(atM);
    if (this.last?.landmark.survives(gapToM(this.last.atM)) === false) this.last = undefined;
  }
}

// Which kind of supervision the unit can know to hold where its antenna is (8.3, 18.1.3, 18.4).
import { Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import { displayText } from '../../../../protocol/frames/output.js';
import { firstIndex } from '../../../../railway/route.js';
import { readingOf } from './reading.js';
import { TRAIN_MODES } from './terms.js';

export const CONTINUOUS_AREA = 1;
/** The group that marks a border lies within this distance of it, and speaks for the track that far beyond itself. */
const BORDER_M = 25;

export class Area implements Watcher {
  /** Where the kind truly changes, rising. */
  private readonly bordersM: number[];
  /** Those whose group the unit has read, for as long as the train stays near. */
  private readonly seen = new Set<number>();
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
    this.isSure &&= crossed.every((atM) => this.seen.has(atM));
    this.next = next;
  }

  private choose(isPoint: boolean): void {
    this.isSure = isPoint === this.isPointAt(this.witness.antennaM) && this.toBorderM > BORDER_M;
  }

  onGroup(passage: GroupPassage): void {
    const reading = readingOf(this.witness, passage);
    const { antennaM } = this.witness;
    if (reading.isConfusing) this.isSure = false;
    if (!reading.isBinding || !reading.number('M_AREA')) return;
    this.follow();
    const isPoint = reading.number('M_AREA') !== CONTINUOUS_AREA;
    this.isSure = isPoint === this.isPointAt(antennaM + passage.heading * BORDER_M);
    const near = this.bordersM.filter((atM) => Math.abs(atM - antennaM) <= BORDER_M);
    if (this.isSure && near.length === 1) this.seen.add(near[0] as number);
  }

  onMode(mode: number, before: number): void {
    const { supervision } = this.witness.world.consist.vehicle.zbms.entry;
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
    const { mode, world: { output, train } } = this.witness;
    const asksForKind = mode === Mode.SB && output.text(0) === 'A'.charCodeAt(0);
    if (asksForKind) this.isPointChosen = displayText(output).endsWith('P');
    if (this.bordersM.length === 0) return mode === Mode.SB ? undefined : IDLE;
    if (this.toBorderM <= 0) this.follow();
    if (this.seen.size === 0) return;
    for (const atM of this.seen) {
      if (atM > train.endAM + BORDER_M || atM < train.endAM - train.lengthM - BORDER_M) this.seen.delete(atM);
    }
  }
}

// The switches and keys of both cabs.
import { Cab, Contact, type InputFrame } from '../generated/frames.js';

/** A key stays down, and then up, for longer than the longest cycle. */
const KEY_STROKE_S = 0.16;
const OTHER_CAB_SHIFT = 16;

export class Cabs {
  /** `Contact` bits. */
  contacts = 0;
  /** `Key` bits that someone holds down in cab A and in cab B, beside the strokes of `press`. */
  readonly held: [number, number] = [0, 0];
  /** What the train line says of the other vehicles; `undefined` where there is none. */
  otherCabLeads: boolean | undefined;
  private readonly strokes: number[] = [];
  private strokeKey = 0;
  private strokeEndsS = 0;

  /** A `Cab`. */
  get occupied(): number {
    if (this.contacts & Contact.CabA) return Cab.A;
    return this.contacts & Contact.CabB ? Cab.B : Cab.None;
  }

  /** No stroke is under way, so the display already shows the effect of the last. */
  get isIdle(): boolean {
    return this.strokes.length === 0 && this.strokeEndsS === 0;
  }

  /** Any cab of the train, as far as the train line tells. */
  get isLed(): boolean {
    const leadsItself = this.occupied !== Cab.None && !this.isClosed(Contact.NonLeading);
    return this.otherCabLeads !== undefined && (this.otherCabLeads || leadsItself);
  }

  isClosed(contact: number): boolean {
    return (this.contacts & contact) !== 0;
  }

  set(contact: number, isClosed: boolean): void {
    this.contacts = isClosed ? this.contacts | contact : this.contacts & ~contact;
  }

  occupy(cab: number): void {
    this.set(Contact.CabA, cab === Cab.A);
    this.set(Contact.CabB, cab === Cab.B);
  }

  /** Presses and lets go of each `Key` in turn, in the occupied cab. */
  press(...keys: number[]): void {
    for (const key of keys) this.strokes.push(key, 0);
  }

  pressInOtherCab(...keys: number[]): void {
    this.press(...keys.map((key) => key << OTHER_CAB_SHIFT));
  }

  /** Holds these `Key` bits down in the occupied cab, and lets go of all other keys. */
  hold(keys: number): void {
    this.held[0] = this.occupied === Cab.B ? 0 : keys;
    this.held[1] = this.occupied === Cab.B ? keys : 0;
  }

  write(frame: InputFrame, timeS: number): void {
    if (timeS >= this.strokeEndsS && !this.isIdle) {
      const key = this.strokes.shift();
      this.strokeKey = key ?? 0;
      this.strokeEndsS = key === undefined ? 0 : timeS + KEY_STROKE_S;
    }
    const isInB = this.occupied === Cab.B;
    const own = this.strokeKey & 0xffff;
    const other = this.strokeKey >>> OTHER_CAB_SHIFT;
    frame.contacts = this.contacts | (this.isLed ? Contact.CabLeads : 0);
    frame.setKeys(0, this.held[0] | (isInB ? other : own));
    frame.setKeys(1, this.held[1] | (isInB ? own : other));
  }
}

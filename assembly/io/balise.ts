// The telegram of one balise, with its header (SUBSET-026, chapter 8).
import { TELEGRAM_BYTES, Medium, Telegram } from './telegram';

const HEADER_BITS = 50;

/** M_DUP. "Next" and "previous" count in the nominal direction. */
export const enum Duplicate { None = 0, OfNext = 1, OfPrevious = 2, Spare = 3 }

/** The telegram follows the record in memory: reserve `BALISE_BYTES`. */
@unmanaged
export class Balise {
  /** NID_C × 16384 + NID_BG */
  groupId: i32;
  /** N_PIG */
  place: u8;
  /** N_TOTAL, which is the place of the group's last balise. */
  lastPlace: u8;
  duplicate: u8;
  /** M_MCOUNT */
  counter: u8;
  isLinked: bool;
  isWellFormed: bool;

  get telegram(): Telegram {
    return changetype<Telegram>(changetype<usize>(this) + offsetof<Balise>());
  }

  /** Call once the telegram holds user bits. */
  readHeader(): void {
    const header = this.telegram.inspect(Medium.Balise, HEADER_BITS);
    this.place = <u8>header.read(3);
    this.lastPlace = <u8>header.read(3);
    this.duplicate = <u8>header.read(2);
    this.counter = <u8>header.read(8);
    this.groupId = header.read(24);
    this.isLinked = header.readFlag();
    this.isWellFormed = this.telegram.isWellFormed && this.place <= this.lastPlace && this.isDuplicatePossible;
  }

  private get isDuplicatePossible(): bool {
    if (this.duplicate == Duplicate.OfNext) return this.place < this.lastPlace;
    if (this.duplicate == Duplicate.OfPrevious) return this.place > 0;
    return this.duplicate == Duplicate.None;
  }
}

export const BALISE_BYTES = (<i32>offsetof<Balise>() + TELEGRAM_BYTES + 3) & ~3;

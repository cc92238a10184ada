// The telegrams of one balise group, and whether they make up a message. See docs/telegrams.md.
import { Reason } from '../generated/events';
import { NO_GROUP } from '../generated/frames';
import { BALISE_BYTES, Balise, Duplicate } from './balise';
import { zero } from './memory';
import { BOTH_DIRECTIONS, Passing, isKnownVersion } from './telegram';

export const MAX_BALISES = 8;
const COUNTER_FITS_NONE = 254;
const COUNTER_FITS_ALL = 255;

const BALISES = memory.data(MAX_BALISES * BALISE_BYTES, 4);

/** There is one such record, since the telegrams lie beside it. */
@unmanaged
export class GroupMessage {
  /** NID_C × 16384 + NID_BG, or `NO_GROUP`. */
  id: i32;
  /** M_VERSION */
  version: i32;
  direction: Passing;
  fault: Reason;
  /** Bit p is set if the balise with N_PIG = p was read. */
  heardPlaces: i32;
  /** Likewise for the telegrams that make up the message: one of each pair of duplicates, and none after a fault. */
  usedPlaces: i32;
  isLinked: bool;
  private latestPlace: i32;
  private lastPlace: i32;
  private defaultDirections: i32;

  /** If not, the fault is `TelegramMalformed`. */
  get isVersionKnown(): bool {
    return isKnownVersion(this.version);
  }

  /** Packet 254, also in a group with a fault. With an unknown direction, one for any direction counts. */
  hasDefaultTelegram(direction: Passing): bool {
    const directions = direction == Passing.Unknown ? -1 : (1 << direction) | (1 << BOTH_DIRECTIONS);
    return (this.defaultDirections & directions) != 0;
  }

  balise(place: i32): Balise {
    assert(<u32>place < <u32>MAX_BALISES);
    return changetype<Balise>(BALISES + <usize>place * BALISE_BYTES);
  }

  /** No further balise can follow in the direction of passing. */
  get isPassed(): bool {
    if (this.heardPlaces == 0) return false;
    if (this.direction == Passing.Unknown) return this.lastPlace == 0;
    return this.latestPlace == (this.direction == Passing.Nominal ? this.lastPlace : 0);
  }

  get missingCount(): i32 {
    return this.heardPlaces == 0 ? 0 : popcnt(~this.heardPlaces & ((2 << this.lastPlace) - 1));
  }

  clear(): void {
    zero<GroupMessage>(this);
    this.id = NO_GROUP;
    this.direction = Passing.Unknown;
  }

  /** `isSameSpot`: the antenna has not left the balise before. The newer telegram of a balise replaces the older. */
  add(balise: Balise, isSameSpot: bool): void {
    const place = <i32>balise.place;
    if (this.heardPlaces == 0) this.adopt(balise);
    else if (place != this.latestPlace || !isSameSpot) this.follow(place);
    this.heardPlaces |= 1 << place;
    this.latestPlace = place;
    memory.copy(changetype<usize>(this.balise(place)), changetype<usize>(balise), BALISE_BYTES);
  }

  private adopt(first: Balise): void {
    this.id = first.groupId;
    this.version = first.telegram.version;
    this.isLinked = first.isLinked;
    this.lastPlace = first.lastPlace;
  }

  private follow(place: i32): void {
    const direction = place > this.latestPlace ? Passing.Nominal : Passing.Reverse;
    if (this.isHeard(place) || direction == (this.direction ^ 1)) this.fault = Reason.GroupInconsistent;
    else this.direction = direction;
  }

  private isHeard(place: i32): bool {
    return <u32>place < <u32>MAX_BALISES && (this.heardPlaces & (1 << place)) != 0;
  }

  /** M_DUP of a balise, or none if it was not read. */
  private duplicateAt(place: i32): i32 {
    return this.isHeard(place) ? <i32>this.balise(place).duplicate : Duplicate.None;
  }

  /** The place of the duplicate that was read as well, or -1. */
  private twinOf(place: i32): i32 {
    const duplicate = this.duplicateAt(place);
    const twin = duplicate == Duplicate.OfNext ? place + 1 : duplicate == Duplicate.OfPrevious ? place - 1 : -1;
    return this.isHeard(twin) ? twin : -1;
  }

  /** Settles `fault` and the telegrams to use. A malformed telegram outranks a mismatch, and that a missing balise. */
  conclude(): void {
    let counter = COUNTER_FITS_ALL;
    let isMalformed = false;
    let isInconsistent = this.fault == Reason.GroupInconsistent;
    let isIncomplete = false;
    for (let place = 0; place < MAX_BALISES; place++) {
      if (!this.isHeard(place)) {
        if (place <= this.lastPlace && !this.isStoodInFor(place)) isIncomplete = true;
        continue;
      }
      const balise = this.balise(place);
      if (!balise.isWellFormed) isMalformed = true;
      if (!isKnownVersion(balise.telegram.version)) this.version = balise.telegram.version;
      if (!this.belongs(balise)) isInconsistent = true;
      if (!this.choose(place) || balise.counter == COUNTER_FITS_ALL) continue;
      if (counter == COUNTER_FITS_ALL) counter = balise.counter;
      if (balise.counter != counter || counter == COUNTER_FITS_NONE) isInconsistent = true;
    }
    if (this.heardPlaces == 0) this.fault = Reason.BaliseUnreadable;
    else if (isMalformed) this.fault = Reason.TelegramMalformed;
    else if (isInconsistent) this.fault = Reason.GroupInconsistent;
    else if (isIncomplete) this.fault = Reason.GroupIncomplete;
    if (this.fault != Reason.None) this.usedPlaces = 0;
  }

  private isStoodInFor(place: i32): bool {
    return this.duplicateAt(place - 1) == Duplicate.OfNext || this.duplicateAt(place + 1) == Duplicate.OfPrevious;
  }

  private belongs(balise: Balise): bool {
    const twin = this.twinOf(balise.place);
    return balise.lastPlace == this.lastPlace && balise.isLinked == this.isLinked &&
      <i32>balise.telegram.version >> 4 == this.version >> 4 && (twin < 0 || this.twinOf(twin) == balise.place);
  }

  /**
   * Of two duplicate balises the later one is used, unless it sends its default telegram and its twin does not. Returns
   * false for such a default telegram, which is then ignored.
   */
  private choose(place: i32): bool {
    const defaultDirections = <i32>this.balise(place).telegram.defaultDirections;
    const twin = this.twinOf(place);
    if (twin >= 0) {
      const isTwinDefault = this.balise(twin).telegram.defaultDirections != 0;
      if (defaultDirections != 0 && !isTwinDefault) return false;
      const isTwinLater = twin > place == (this.direction == Passing.Nominal);
      if (isTwinLater && isTwinDefault == (defaultDirections != 0)) return true;
    }
    this.usedPlaces |= 1 << place;
    this.defaultDirections |= defaultDirections;
    return true;
  }
}

// Decides from the distance run where one balise group ends and the next begins.
import { Balise } from '../io/balise';
import { MAX_BALISES } from '../io/group-message';
import { zero } from '../io/memory';
import { BaliseGroup, MAX_BALISE_SPACING_MM } from './balise-group';
import { apart, farther } from './compact';
import { OdometerFix } from './fix';

/** Allows for a wheel that counts 2 % too much, and for the time until a passage is reported. */
const CLOSING_DISTANCE_MM = MAX_BALISE_SPACING_MM + 500;
/** How far from its middle a balise is taken to be audible. Neighbours are taken to be at least 2.3 m apart. */
const CONTACT_MM = 1300;
/** Less than the least spacing, so a group closes before the train is back over an earlier balise. */
const REVERSAL_MM = 2000;

const group = changetype<BaliseGroup>(memory.data(offsetof<BaliseGroup>(), 4));

@unmanaged
export class GroupCollector {
  private firstMm: i64;
  private latestMm: i64;
  private farthestMm: i64;
  /** Passages since the group opened that held no telegram. */
  private unreadableCount: i32;
  isOpen: bool;
  private isOverLatest: bool;
  private isLatestUnreadable: bool;
  /** Only the last balise of the group before was heard, again. It counts if the train goes on to another. */
  private isEcho: bool;
  /** More passages were unreadable than the group just closed has missed. */
  private owesUnreadable: bool;

  forget(): void {
    zero<GroupCollector>(this);
  }

  /** Nothing can come of running on. */
  get isIdle(): bool {
    return !this.isOpen && !this.isOverLatest && !this.owesUnreadable;
  }

  /** True if this balise cannot join the open group, which must then be closed first. */
  isOfAnotherGroup(balise: Balise): bool {
    return this.isOpen && group.heardPlaces != 0 && balise.groupId != group.id;
  }

  /** Returns true if the group is due to be closed. */
  add(balise: Balise, fix: OdometerFix): bool {
    const isSameSpot = this.isAtLatest(fix);
    if (!this.isOpen) {
      const isEcho = isSameSpot && balise.groupId == group.id;
      this.open(fix);
      this.isEcho = isEcho;
    } else if (isSameSpot && this.isLatestUnreadable) {
      this.unreadableCount--;
    }
    group.addAt(fix, balise, isSameSpot);
    if (popcnt(group.heardPlaces) > 1) this.isEcho = false;
    this.noteLatest(fix, false);
    return group.isPassed;
  }

  /** Returns true if the group is due to be closed. */
  addUnreadable(fix: OdometerFix): bool {
    if (this.isAtLatest(fix)) return false;
    if (!this.isOpen || this.isEcho) this.open(fix);
    this.unreadableCount++;
    this.noteLatest(fix, true);
    return this.unreadableCount >= MAX_BALISES;
  }

  /** Returns true if the group is due to be closed. */
  moveTo(distanceMm: i64): bool {
    const gapMm = apart(distanceMm, this.latestMm);
    if (gapMm > CONTACT_MM) this.isOverLatest = false;
    const runMm = apart(distanceMm, this.firstMm);
    this.farthestMm = farther(this.farthestMm, runMm);
    return this.isOpen && (gapMm > CLOSING_DISTANCE_MM || this.farthestMm - runMm > REVERSAL_MM);
  }

  /** Null if there is nothing new to tell. */
  close(): BaliseGroup | null {
    this.isOpen = false;
    if (this.isEcho) return null;
    this.owesUnreadable = group.heardPlaces != 0 && this.unreadableCount > group.missingCount;
    group.conclude();
    return group;
  }

  /** Ask after each group: an unreadable balise beside it that was not one of its own. */
  takeUnreadable(): BaliseGroup | null {
    if (!this.owesUnreadable) return null;
    this.owesUnreadable = false;
    group.beginAt(group.fix);
    group.conclude();
    return group;
  }

  private isAtLatest(fix: OdometerFix): bool {
    return (this.isOpen || this.isOverLatest) && apart(fix.distanceMm, this.latestMm) <= CONTACT_MM;
  }

  private open(fix: OdometerFix): void {
    group.beginAt(fix);
    this.isOpen = true;
    this.isEcho = false;
    this.firstMm = fix.distanceMm;
    this.farthestMm = 0;
    this.unreadableCount = 0;
  }

  private noteLatest(fix: OdometerFix, isUnreadable: bool): void {
    this.latestMm = fix.distanceMm;
    this.isOverLatest = true;
    this.isLatestUnreadable = isUnreadable;
  }
}

// A balise group in its place: its message, and what the odometer read when the antenna passed it.
import { Balise } from '../io/balise';
import { GroupMessage } from '../io/group-message';
import { copy } from '../io/memory';
import { OdometerFix } from './fix';

/** The greatest distance between two neighbours in a group. */
export const MAX_BALISE_SPACING_MM = 12_000;

const referenceFix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

/** There is one such record. What it holds is good until the next call of `groups.next`. */
@unmanaged
export class BaliseGroup extends GroupMessage {
  /** How far the balise of `fix` may lie from balise 0, towards the group's nominal direction. */
  fixDoubtMm: i32;

  /** The odometer at balise 0, or else at the balise nearest to it that was read. */
  get fix(): OdometerFix {
    return referenceFix;
  }

  beginAt(fix: OdometerFix): void {
    this.clear();
    this.placeAt(fix, 0);
  }

  addAt(fix: OdometerFix, balise: Balise, isSameSpot: bool): void {
    const isNearestToFirst = (this.heardPlaces & ((2 << <i32>balise.place) - 1)) == 0;
    if (isNearestToFirst) this.placeAt(fix, balise.place);
    this.add(balise, isSameSpot);
  }

  private placeAt(fix: OdometerFix, place: i32): void {
    copy<OdometerFix>(referenceFix, fix);
    this.fixDoubtMm = place * MAX_BALISE_SPACING_MM;
  }
}

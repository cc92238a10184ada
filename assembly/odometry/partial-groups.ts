// Balise groups of which only a part was read.
import { Reason } from '../generated/events';
import { NO_GROUP } from '../generated/frames';
import { packets } from '../io/packets';
import { Passing } from '../io/telegram';
import { BaliseGroup, MAX_BALISE_SPACING_MM } from './balise-group';
import { apart } from './compact';
import { Place, position } from './position';

/** The antenna was already past some of its balises when the cab was opened, so nothing is wrong with the group. */
export function wasEnteredMidway(group: BaliseGroup, place: Place): bool {
  return group.fault == Reason.GroupIncomplete && position.referenceGroup == NO_GROUP &&
    apart(place.estimatedMm, position.referenceMm) <= popcnt(group.heardPlaces) * MAX_BALISE_SPACING_MM;
}

/** SUBSET-026, 3.16.2.4.4.1: one of two duplicates is not enough if its packets depend on the direction. */
export function needsDirection(group: BaliseGroup): bool {
  for (let direction = Passing.Reverse; direction <= Passing.Nominal; direction++) {
    packets.openGroup(group, direction);
    while (packets.next()) if (packets.qDir == direction) return true;
  }
  return false;
}

// Applies the route data that waited for level 1, in the order of their arrival (SUBSET-026 4.8.5.4, 4.8.5.5).
import { Level } from '../../../generated/etcs';
import { NO_GROUP } from '../../../generated/frames';
import { BitReader } from '../../../io/bits';
import { copy } from '../../../io/memory';
import { Place, position } from '../../../odometry/position';
import { Sender, incoming } from '../language/incoming';
import { EarlySet, earlyData, earlySets } from '../track/early-data';
import { levels } from '../track/levels';
import { linking } from '../track/linking';
import { widenTrackData } from '../track/relocation';
import { onboard } from '../train/onboard';
import { message, reference } from './message';
import { Packet, received } from './packet-readers';

const body = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

/** The linking comes first (4.8.1.6): if it names the train's last group, the set's distances are exact again. */
function placeReference(set: EarlySet): void {
  const beforeMm = position.referenceMm;
  copy<Place>(reference, set);
  if (set.group == position.referenceGroup) return reference.setExactly(beforeMm);
  linking.placedGroup = NO_GROUP;
  message.applyOnly(Packet.Linking);
  if (linking.placedGroup == NO_GROUP) return;
  const shiftMm = abs(position.referenceMm - beforeMm);
  widenTrackData(shiftMm, shiftMm);
  reference.setExactly(set.estimatedMm);
}

function release(set: EarlySet): void {
  message.begin(Sender.Balise, set.version, set.group >> 14, set.sentMs);
  incoming.isLate = message.hasReference = true;
  for (let offsetBytes = 0; offsetBytes < set.lengthBytes; ) {
    const id = earlyData.idAt(offsetBytes);
    offsetBytes = earlyData.open(offsetBytes, body);
    message.add(id, body);
  }
  received.group = set.group;
  placeReference(set);
  message.apply();
}

/** Call whenever the level or its announcement may have changed. */
export function releaseEarlyData(): void {
  if (earlySets.count == 0) return;
  while (onboard.level == Level.L1 && earlySets.count > 0) {
    release(earlySets.at(0));
    earlyData.dropOldest();
  }
  if (levels.announced != Level.L1) earlyData.forget();
}

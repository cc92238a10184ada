// What outlasts a loss of power: regime, slope and direction (18.8), the loops' announcements, the kind of area,
// and the ban on running on with failed protection.
import { Cab, InputMessage, OutputMessage, Urgency } from '../../generated/frames';
import {
  PERSISTENT_VERSION, PERSISTENT_VERSION_2, Regime, ZBMS_PERSISTENT_STATE_BYTES, ZBMS_PERSISTENT_STATE_V2_BYTES,
  ZbmsPersistentStateV2,
} from '../../generated/zbms';
import { firstMessage } from '../../io/input';
import { appendMessage } from '../../io/output';
import { isSealed, seal } from '../../io/sealed';
import { position } from '../../odometry/position';
import { failedProtection } from '../../supervision/failed-protection';
import { area } from './area';
import { towardsA, towardsB } from './loops';
import { rack } from './rack';
import { rackPlace } from './rack-place';

/** As last stored. Its cab is `None` until the unit has come up with a sound configuration. */
const kept = changetype<ZbmsPersistentStateV2>(memory.data(ZBMS_PERSISTENT_STATE_V2_BYTES, 4));

export function forgetKeptState(): void {
  memory.fill(changetype<usize>(kept), 0, ZBMS_PERSISTENT_STATE_V2_BYTES);
}

/** Version 1 is the beginning of version 2, whose further fields say nothing when they are zero. */
function loadKeptState(): bool {
  const found = firstMessage(InputMessage.PersistentState);
  if (found == null) return false;
  const isFirst = found.lengthBytes == ZBMS_PERSISTENT_STATE_BYTES;
  if (!isFirst && found.lengthBytes != ZBMS_PERSISTENT_STATE_V2_BYTES) return false;
  memory.copy(changetype<usize>(kept), found.payload, found.lengthBytes);
  if (isFirst) kept.isLeavingRack = 0;
  return kept.version == (isFirst ? PERSISTENT_VERSION : PERSISTENT_VERSION_2) &&
    isSealed(found.payload, found.lengthBytes) && kept.isInRange();
}

export function restoreKeptState(): void {
  if (!loadKeptState()) {
    forgetKeptState();
    kept.regime = Regime.Adhesion;
    kept.cab = Cab.A;
  }
  position.face(kept.cab);
  rack.powerOn(kept.regime, kept.isLeavingRack != 0, kept.rackDistanceM);
  area.restore(kept.areaAtAntenna, kept.areaAtRear);
  towardsA.restore(kept.loopTowardsA);
  towardsB.restore(kept.loopTowardsB);
  failedProtection.hasReachedStation = kept.hasReachedStation != 0;
}

export function storeKeptState(): void {
  const regime = rackPlace.isUnderTrain ? rackPlace.slope : Regime.Adhesion;
  const isEssential = regime != kept.regime || position.cab != kept.cab ||
    <i32>rackPlace.isBeingLeft != kept.isLeavingRack ||
    <i32>failedProtection.hasReachedStation != kept.hasReachedStation;
  const atAntenna = area.atAntenna;
  const atRear = area.nearRear;
  const rackDistanceM = rackPlace.keptDistanceM;
  const isSame = !isEssential && atAntenna == kept.areaAtAntenna && atRear == kept.areaAtRear &&
    rackDistanceM == kept.rackDistanceM && towardsA.keptId == kept.loopTowardsA && towardsB.keptId == kept.loopTowardsB;
  if (isSame || kept.cab == Cab.None) return;
  kept.version = PERSISTENT_VERSION_2;
  kept.regime = regime;
  kept.cab = position.cab;
  kept.isLeavingRack = <i32>rackPlace.isBeingLeft;
  kept.areaAtAntenna = atAntenna;
  kept.areaAtRear = atRear;
  kept.rackDistanceM = rackDistanceM;
  kept.hasReachedStation = <i32>failedProtection.hasReachedStation;
  kept.loopTowardsA = towardsA.keptId;
  kept.loopTowardsB = towardsB.keptId;
  seal(changetype<usize>(kept), ZBMS_PERSISTENT_STATE_V2_BYTES);
  const urgency = isEssential ? Urgency.Essential : Urgency.Dispensable;
  const address = appendMessage(OutputMessage.PersistentState, urgency, ZBMS_PERSISTENT_STATE_V2_BYTES);
  memory.copy(address, changetype<usize>(kept), ZBMS_PERSISTENT_STATE_V2_BYTES);
}

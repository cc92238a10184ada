// What outlasts a loss of power: national values, level, position and covers (SUBSET-026 4.10, 4.11), and the ban on
// running on with failed protection.
import {
  ETCS_PERSISTENT_STATE_BYTES, ETCS_STATE_VERSION, EtcsKept, EtcsOption, EtcsPersistentState,
} from '../../generated/etcs';
import { Cab, Contact, InputMessage, NO_GROUP, OutputMessage, Urgency } from '../../generated/frames';
import { firstMessage, isClosed } from '../../io/input';
import { copy } from '../../io/memory';
import { appendMessage, outputRoomBytes } from '../../io/output';
import { isSealed, seal } from '../../io/sealed';
import { OdometerFix } from '../../odometry/fix';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { failedProtection } from '../../supervision/failed-protection';
import { desk } from './cab/desk';
import { covers } from './track/covers';
import { isOffered } from './track/levels';
import { findPassedGroup, passedGroups } from './track/passed-groups';
import { keepNationalValues, restoreNationalValues } from './train/kept-values';
import { nationalChanges } from './train/national-values';
import { onboard } from './train/onboard';
import { hasOption } from './train/settings';
import { trainData } from './train/train-data';

/** For rounding to whole metres, and for a start that no wheel pulse has shown yet. */
const ADDED_DOUBT_M = 3;
/** What the fields of the state can hold. */
const FURTHEST_M = 32_767;
const MOST_DOUBT_M = 255 - ADDED_DOUBT_M;

const present = changetype<EtcsPersistentState>(memory.data(ETCS_PERSISTENT_STATE_BYTES, 4));
/** As the board has it. */
const stored = changetype<EtcsPersistentState>(memory.data(ETCS_PERSISTENT_STATE_BYTES, 4));
/** Changes with anything that is kept, so that a steady cycle need not gather the state. */
let storedMark: i64 = 0;

function keepPosition(): void {
  const index = findPassedGroup(position.referenceGroup);
  const antennaMm = position.frontMm - position.antennaToFrontMm - position.referenceMm;
  const doubtMm = max(position.frontMaxMm - position.frontMm, position.frontMm - position.frontMinMm);
  if (index < 0 || abs(antennaMm) > FURTHEST_M * 1000 || doubtMm > MOST_DOUBT_M * 1000) return;
  present.cab = position.cab;
  present.group = position.referenceGroup;
  present.direction = passedGroups.at(index).direction;
  present.antennaM = <i32>antennaMm / 1000;
  present.doubtM = <i32>doubtMm / 1000 + ADDED_DOUBT_M;
}

function restorePosition(): void {
  desk.face(stored.cab);
  const group = passedGroups.append();
  copy<OdometerFix>(group, odometer.now);
  group.distanceMm -= stored.antennaM * (stored.cab == Cab.B ? -1000 : 1000);
  group.id = stored.group;
  group.direction = stored.direction;
  group.doubtMm = stored.doubtM * 1000;
  group.anchor();
  trainData.enterCountry(stored.group >> 14);
}

function gather(hasPosition: bool): void {
  memory.fill(changetype<usize>(present), 0, ETCS_PERSISTENT_STATE_BYTES);
  present.version = ETCS_STATE_VERSION;
  present.flags = failedProtection.hasReachedStation ? EtcsKept.ReachedStation : 0;
  present.level = onboard.level;
  present.group = nationalChanges.country << 14;
  keepNationalValues(present);
  covers.keep(present);
  if (hasPosition) keepPosition();
  seal(changetype<usize>(present), ETCS_PERSISTENT_STATE_BYTES);
}

function loadStored(): bool {
  const found = firstMessage(InputMessage.PersistentState);
  if (found == null || found.lengthBytes != ETCS_PERSISTENT_STATE_BYTES) return false;
  memory.copy(changetype<usize>(stored), found.payload, ETCS_PERSISTENT_STATE_BYTES);
  return isSealed(found.payload, found.lengthBytes) && stored.version == ETCS_STATE_VERSION && stored.isInRange() &&
    isOffered(stored.level);
}

/** Call at the end of the power-on. The level is only a proposal, which the driver confirms. */
export function restoreKeptState(): void {
  storedMark = -1;
  if (!loadStored()) {
    gather(false);
    memory.copy(changetype<usize>(stored), changetype<usize>(present), ETCS_PERSISTENT_STATE_BYTES);
    return;
  }
  failedProtection.hasReachedStation = (stored.flags & EtcsKept.ReachedStation) != 0;
  onboard.restoreLevel(stored.level);
  restoreNationalValues(stored);
  nationalChanges.enterCountry(stored.group >> 14);
  covers.restore(stored);
  if (stored.cab != Cab.None && hasOption(EtcsOption.ColdMovement) && isClosed(Contact.Unmoved)) restorePosition();
}

/** The position is stored at each stop and withdrawn at each start, but only where a detector can vouch for it. */
export function storeKeptState(isLocated: bool): void {
  const hasPosition = hasOption(EtcsOption.ColdMovement) && isLocated && odometer.isStandstill;
  const mark = (<i64>(nationalChanges.edition + covers.edition) << 32) |
    (<i64>(hasPosition ? position.referenceGroup : NO_GROUP) << 3) | (onboard.level << 1) |
    <i32>failedProtection.hasReachedStation;
  if (mark == storedMark || outputRoomBytes() < ETCS_PERSISTENT_STATE_BYTES) return;
  storedMark = mark;
  gather(hasPosition);
  if (memory.compare(changetype<usize>(present), changetype<usize>(stored), ETCS_PERSISTENT_STATE_BYTES) == 0) return;
  memory.copy(changetype<usize>(stored), changetype<usize>(present), ETCS_PERSISTENT_STATE_BYTES);
  const address = appendMessage(OutputMessage.PersistentState, Urgency.Essential, ETCS_PERSISTENT_STATE_BYTES);
  memory.copy(address, changetype<usize>(present), ETCS_PERSISTENT_STATE_BYTES);
}

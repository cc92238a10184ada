// The packets of one message: checked as a whole, filtered by level and mode, and applied in the order in which they
// depend on each other (SUBSET-026 3.16.2.4, 4.8).
import { ETCS_NO_LEVEL, EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { BitReader } from '../../../io/bits';
import { record } from '../../../io/events';
import { TABLE_HEAD_BYTES, Table, copy } from '../../../io/memory';
import { NOT_ANNOUNCED, findLink, links } from '../../../odometry/linking';
import { Place } from '../../../odometry/position';
import { FS, LS, TRAIN_RUN, modes } from '../../../unit/mode-machine';
import { Handling, packetHandling } from '../language/handling';
import { Sender, bits, incoming, origin, readGroup } from '../language/incoming';
import { earlyData, earlySets } from '../track/early-data';
import { levels } from '../track/levels';
import { nationalChanges } from '../train/national-values';
import { ATTENDED, onboard } from '../train/onboard';
import { trainData } from '../train/train-data';
import { Packet, readPacket, received } from './packet-readers';
import { meetSpareNumber } from './track-faults';

const CAPACITY = 48;
const LAST_RANK = 3;
const TAKING_INFILL = FS | LS;

@unmanaged
class Entry extends BitReader {
  id: i32;
  /** The main signal's group if the packet is infill, else `NO_GROUP`. */
  infillGroup: i32;
}

const entries = Table.over<Entry>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Entry>(), 8), CAPACITY);
/** The origin of what is not infill. */
export const reference = changetype<Place>(memory.data(offsetof<Place>(), 8));

/** Packets are applied from rank 0 up: values and levels, the track's description, the authority, its mode profile. */
function rankOf(id: i32): i32 {
  if (id == Packet.ModeProfile || id == Packet.ShuntingGroups) return 3;
  if (id == Packet.Level1Authority || id == Packet.Level2Authority || id == Packet.Outside) return 2;
  if (id == Packet.Repositioning) return 2;
  const isFirst = id == Packet.NationalValues || id == Packet.LevelOrder || id == Packet.ConditionalLevelOrder ||
    id == Packet.DefaultGradient;
  return isFirst ? 0 : 1;
}

/** These describe the route, and only the level's own medium may send them. */
function isRouteData(id: i32): bool {
  return id == Packet.Linking || id == Packet.Level1Authority || id == Packet.Level2Authority ||
    id == Packet.Gradients || id == Packet.StaticSpeeds || id == Packet.AxleLoadSpeeds || id == Packet.ModeProfile ||
    id == Packet.Outside || id == Packet.ReversingArea || id == Packet.ReversingSupervision ||
    id == Packet.LoopMarker ||
    id == Packet.BrakingDistances || id == Packet.Suitability || id == Packet.NewSuitability || id == Packet.Adhesion ||
    id == Packet.Conditions || id == Packet.NewConditions || id == Packet.TractionChange ||
    id == Packet.NewTractionChange || id == Packet.CurrentChange || id == Packet.Repositioning ||
    id == (incoming.sender == Sender.Rbc ? Packet.Crossing : Packet.ShuntingGroups);
}

/** In version 1, the packet that counts in its place if both come (6.6.3.2.3). */
function successorOf(id: i32): i32 {
  if (id == Packet.Conditions) return Packet.NewConditions;
  if (id == Packet.Suitability) return Packet.NewSuitability;
  return id == Packet.TractionChange ? Packet.NewTractionChange : -1;
}

function needsOrigin(id: i32): bool {
  return isRouteData(id) || id == Packet.Restriction || id == Packet.RbcTransition;
}

@unmanaged
class TrackMessage {
  private country: i32;
  private infillGroup: i32;
  hasReference: bool;
  /** It held something that counts only once the announced level is reached. */
  isEarly: bool;

  /** `version` is M_VERSION, and `country` the sender's NID_C. */
  begin(sender: Sender, version: i32, country: i32, sentMs: i64): void {
    entries.clear();
    incoming.sender = sender;
    incoming.version = version;
    incoming.isLate = sender == Sender.Rbc;
    incoming.major = version >> 4;
    incoming.sentMs = sentMs;
    incoming.isValid = true;
    incoming.isApplying = incoming.isInfill = this.hasReference = this.isEarly = false;
    this.country = country;
    this.infillGroup = NO_GROUP;
  }

  /** Checks a packet and notes it. Its bits must stay where they are until `apply`. */
  add(id: i32, body: BitReader): void {
    if (packetHandling(id) == Handling.Spare) return meetSpareNumber(id);
    copy<BitReader>(bits, body);
    incoming.country = this.country;
    if (id == Packet.InfillReference) this.infillGroup = readGroup();
    else readPacket(id);
    incoming.expect(!bits.hasOverrun && bits.remainingBits == 0 && !entries.isFull);
    if (!incoming.isValid || id == Packet.InfillReference) return;
    const entry = entries.append();
    copy<BitReader>(entry, body);
    entry.id = id;
    entry.infillGroup = this.infillGroup;
  }

  has(id: i32): bool {
    for (let index = 0; index < entries.count; index++) if (entries.at(index).id == id) return true;
    return false;
  }

  /** Infill counts only while its main signal's group is announced (3.8.4.6). */
  private placeOrigin(entry: Entry): bool {
    incoming.isInfill = entry.infillGroup != NO_GROUP;
    if (!incoming.isInfill) {
      copy<Place>(origin, reference);
      if (incoming.sender == Sender.Loop) return entry.id == Packet.LoopDistance;
      return this.hasReference || (incoming.sender == Sender.Rbc && !needsOrigin(entry.id));
    }
    const index = findLink(entry.infillGroup);
    if (index == NOT_ANNOUNCED || onboard.level != Level.L1 || !modes.isIn(TAKING_INFILL)) return false;
    origin.setExactly(links.at(index).locationMm);
    return true;
  }

  /** The group at the border waits too, so that its data come after those that were waiting (4.8.1.3.1). */
  private get mustWaitForLevel1(): bool {
    if (incoming.isLate) return false;
    return onboard.level == Level.L1 ? earlySets.count > 0 : levels.announced == Level.L1;
  }

  private keepForLevel1(entry: Entry): void {
    if (incoming.isInfill || !trainData.isValid || !modes.isIn(TRAIN_RUN)) return;
    if (!this.isEarly) earlyData.beginSet(received.group, reference);
    this.isEarly = true;
    earlyData.keep(entry.id, entry, entry.id == Packet.Level1Authority);
  }

  private isAccepted(id: i32): bool {
    if (successorOf(id) >= 0 && this.has(successorOf(id))) return false;
    // A balise tells of a crossing in level 2 as well. One told ahead of the border waits for the authority.
    if (id == Packet.Crossing && incoming.sender != Sender.Rbc) {
      return modes.isIn(ATTENDED) && (onboard.level != Level.L0 || levels.announced != ETCS_NO_LEVEL);
    }
    if (!isRouteData(id)) return true;
    const isByRadio = incoming.sender == Sender.Rbc;
    const ownLevel = isByRadio ? Level.L2 : Level.L1;
    if (onboard.level != ownLevel) {
      if (levels.announced == ownLevel) this.isEarly = true;
      return false;
    }
    if (id == (isByRadio ? Packet.Level1Authority : Packet.Level2Authority)) return false;
    if (modes.current == Mode.RV) return id == Packet.ReversingSupervision;
    return trainData.isValid && modes.isIn(isByRadio ? ATTENDED : TRAIN_RUN);
  }

  private applyEntry(entry: Entry): void {
    if (!this.placeOrigin(entry)) return;
    if (this.mustWaitForLevel1 && isRouteData(entry.id)) return this.keepForLevel1(entry);
    if (!this.isAccepted(entry.id)) return;
    copy<BitReader>(bits, entry);
    incoming.country = entry.infillGroup == NO_GROUP ? this.country : entry.infillGroup >> 14;
    readPacket(entry.id);
  }

  /** For an RBC that does not supervise the train, and for the linking of data that have waited. */
  applyOnly(id: i32): void {
    incoming.isApplying = true;
    for (let index = 0; index < entries.count; index++) {
      if (entries.at(index).id == id) this.applyEntry(entries.at(index));
    }
  }

  apply(): void {
    incoming.isApplying = true;
    received.hasAuthority = received.isAuthorityRefused = false;
    for (let rank = 0; rank <= LAST_RANK; rank++) {
      for (let index = 0; index < entries.count; index++) {
        if (rankOf(entries.at(index).id) == rank) this.applyEntry(entries.at(index));
      }
      if (rank == 0) levels.crossBorder();
      if (rank == 1) nationalChanges.update();
    }
    if (received.isAuthorityRefused) record(EventKind.Track, EtcsReason.AuthorityRefused);
  }
}

export const message = changetype<TrackMessage>(memory.data(offsetof<TrackMessage>()));

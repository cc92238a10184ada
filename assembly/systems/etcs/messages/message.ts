// The packets of one message: checked as a whole, filtered by level and mode, and applied in the order in which they
// depend on each other (SUBSET-026 3.16.2.4, 4.8).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { BitReader } from '../../../io/bits';
import { record } from '../../../io/events';
import { TABLE_HEAD_BYTES, Table, copy } from '../../../io/memory';
import { NOT_ANNOUNCED, findLink, links } from '../../../odometry/linking';
import { Place } from '../../../odometry/position';
import { FS, LS, TRAIN_RUN, modes } from '../../../unit/mode-machine';
import { Sender, bits, incoming, origin, readGroup } from '../language/incoming';
import { levels } from '../track/levels';
import { nationalChanges } from '../train/national-values';
import { ATTENDED, onboard } from '../train/onboard';
import { trainData } from '../train/train-data';
import { Packet, readPacket, received } from './packet-readers';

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
  const isFirst = id == Packet.NationalValues || id == Packet.LevelOrder || id == Packet.ConditionalLevelOrder ||
    id == Packet.DefaultGradient;
  return isFirst ? 0 : 1;
}

/** These describe the route, and only the level's own medium may send them. */
function isRouteData(id: i32): bool {
  return id == Packet.Linking || id == Packet.Level1Authority || id == Packet.Level2Authority ||
    id == Packet.Gradients || id == Packet.StaticSpeeds || id == Packet.AxleLoadSpeeds || id == Packet.ModeProfile ||
    id == Packet.Outside || id == Packet.ReversingArea || id == Packet.ReversingSupervision || id == Packet.LoopMarker;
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
    incoming.major = version >> 4;
    incoming.sentMs = sentMs;
    incoming.isValid = true;
    incoming.isApplying = incoming.isInfill = this.hasReference = this.isEarly = false;
    this.country = country;
    this.infillGroup = NO_GROUP;
  }

  /** Checks a packet and notes it. Its bits must stay where they are until `apply`. */
  add(id: i32, body: BitReader): void {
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
      return this.hasReference || (incoming.sender == Sender.Rbc && !needsOrigin(entry.id));
    }
    const index = findLink(entry.infillGroup);
    if (index == NOT_ANNOUNCED || onboard.level != Level.L1 || !modes.isIn(TAKING_INFILL)) return false;
    origin.setExactly(links.at(index).locationMm);
    return true;
  }

  private isAccepted(id: i32): bool {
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
    if (!this.placeOrigin(entry) || !this.isAccepted(entry.id)) return;
    copy<BitReader>(bits, entry);
    incoming.country = entry.infillGroup == NO_GROUP ? this.country : entry.infillGroup >> 14;
    readPacket(entry.id);
  }

  /** For an RBC that does not supervise the train. */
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

// Reads and checks one message of an RBC: its header, its own variables and its packets (SUBSET-026 8.4.4, 8.7).
import { BitReader } from '../../../io/bits';
import { clock } from '../../../io/clock';
import { copy } from '../../../io/memory';
import { BOTH_DIRECTIONS, Passing } from '../../../io/telegram';
import { FromRbc } from '../language/codes';
import { Handling, messageHandling } from '../language/handling';
import {
  Sender, bits, incoming, readBelow, readDistanceMm, readDistanceOrFarMm, readScale, readWord,
} from '../language/incoming';
import { Session } from '../radio/session';
import { findPassedGroup, passedGroups } from '../track/passed-groups';
import { message } from './message';
import { stampNow } from './rbc-writer';
import { meetSpareNumber } from './track-faults';

const PACKET_HEAD_BITS = 23;

const rest = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));
const body = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

@unmanaged
class Head {
  /** D_SR or D_EMERGENCYSTOP */
  distanceMm: i64;
  /** D_REF, in the train's direction. */
  shiftMm: i32;
  type: FromRbc;
  stamp: u32;
  /** Where its reference is among the passed groups, or -1. */
  groupIndex: i32;
  /** M_VERSION, NID_EM, Q_ORIENTATION or the T_TRAIN that it answers. */
  value: i32;
  wantsAcknowledgement: bool;
  /** A conditional stop holds for this train's direction. */
  isForTrain: bool;
  hasContent: bool;

  get isAuthority(): bool {
    return this.type == FromRbc.Authority || this.type == FromRbc.ShiftedAuthority;
  }

  private get direction(): Passing {
    return this.groupIndex < 0 ? Passing.Unknown : passedGroups.at(this.groupIndex).direction;
  }

  private holdsFor(qDir: i32): bool {
    return qDir == BOTH_DIRECTIONS || qDir == this.direction;
  }

  private readShift(): void {
    this.shiftMm = bits.readSigned(16) * incoming.unitMm * (this.direction == Passing.Reverse ? -1 : 1);
  }

  /** Returns whether packets follow. */
  private readVariables(): bool {
    const type = this.type;
    if (type == FromRbc.ConditionalStop || type == FromRbc.UnconditionalStop || type == FromRbc.StopRevoked) {
      this.value = bits.read(4);
    }
    if (type == FromRbc.ConditionalStop || type == FromRbc.StaffResponsible || type == FromRbc.ShiftedAuthority) {
      readScale();
    }
    switch (type) {
      case FromRbc.StaffResponsible: this.distanceMm = readDistanceOrFarMm(); break;
      case FromRbc.ShiftedAuthority: this.readShift(); break;
      case FromRbc.Version: this.value = bits.read(7); break;
      case FromRbc.CoordinatesAssigned: this.value = bits.read(1); break;
      case FromRbc.TrainDataAcknowledged:
      case FromRbc.ShuntingRefused:
      case FromRbc.ShuntingAuthorised: this.value = <i32>readWord(); break;
      case FromRbc.ConditionalStop:
        if (incoming.major == 2) this.readShift();
        this.isForTrain = this.holdsFor(readBelow(2, 3));
        this.distanceMm = readDistanceMm();
        break;
      default:
    }
    return this.isAuthority || type == FromRbc.General || type == FromRbc.StaffResponsible ||
      type == FromRbc.ShuntingAuthorised;
  }

  private readPackets(): void {
    copy<BitReader>(rest, bits);
    // Less than a byte is padding.
    while (incoming.isValid && rest.remainingBits >= 8) {
      const id = rest.read(8);
      const qDir = rest.read(2);
      body.openPart(rest, rest.read(13) - PACKET_HEAD_BITS);
      incoming.expect(!rest.hasOverrun && qDir <= BOTH_DIRECTIONS);
      if (incoming.isValid && this.holdsFor(qDir)) message.add(id, body);
      this.hasContent = true;
    }
  }

  /** False if the message is malformed. */
  read(session: Session, payload: usize, lengthBytes: i32): bool {
    bits.open(payload, 0, lengthBytes * 8);
    this.type = bits.read(8);
    const isWhole = bits.read(10) == lengthBytes;
    this.stamp = readWord();
    this.wantsAcknowledgement = bits.readFlag();
    const group = bits.read(24);
    this.groupIndex = findPassedGroup(group);
    this.shiftMm = 0;
    this.hasContent = this.type != FromRbc.General;
    // A stamp from the future counts as the present.
    const ageMs = <i64>max(<i32>(stampNow() - this.stamp), 0) * 10;
    const country = (this.groupIndex < 0 ? session.rbc : group) >> 14;
    message.begin(Sender.Rbc, session.version, country, clock.nowMs - ageMs);
    if (messageHandling(this.type) == Handling.Spare) meetSpareNumber(this.type);
    const hasPackets = this.readVariables();
    incoming.expect(isWhole && !bits.hasOverrun);
    if (hasPackets) this.readPackets();
    return incoming.isValid;
  }
}

export const head = changetype<Head>(memory.data(offsetof<Head>(), 8));

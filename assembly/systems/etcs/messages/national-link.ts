// CCS-003: whether packet 44 with NID_XUSER = 2 goes on to ZUB and SIGNUM.
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Contact, Output, OutputMessage } from '../../../generated/frames';
import { BitReader } from '../../../io/bits';
import { record } from '../../../io/events';
import { isClosed } from '../../../io/input';
import { appendMessage, output, outputRoomBytes } from '../../../io/output';
import { BOTH_DIRECTIONS, PACKET_CHAIN_BYTES, PacketChain, Passing } from '../../../io/telegram';
import { BaliseGroup } from '../../../odometry/balise-group';
import { PT, RV, SR, TR, modes } from '../../../unit/mode-machine';
import { WITH_AUTHORITY, onboard } from '../train/onboard';
import { isBaseline2 } from '../train/settings';

const OUTSIDE_DATA = 44;
const ZUB_SIGNUM_USER = 2;
/** In levels 1 and 2, the table of CCS-003 forbids forwarding in these modes. It allows it everywhere else. */
const INHIBITING = WITH_AUTHORITY | TR | PT | SR | RV;

const chain = changetype<PacketChain>(memory.data(PACKET_CHAIN_BYTES, 4));
const body = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

function sendPayload(): void {
  const lengthBytes = (body.remainingBits + 7) >> 3;
  if (lengthBytes > outputRoomBytes()) return;
  const payload = appendMessage(OutputMessage.NationalPacket, body.remainingBits & 7, lengthBytes);
  for (let index = 0; index < lengthBytes; index++) {
    const count = min(body.remainingBits, 8);
    store<u8>(payload + <usize>index, body.read(count) << (8 - count));
  }
}

@unmanaged
class NationalLink {
  private isInhibited: bool;

  allow(): void {
    this.isInhibited = false;
  }

  update(): void {
    const isInhibited = isBaseline2() && isClosed(Contact.NationalLink) && onboard.level != Level.L0 &&
      modes.isIn(INHIBITING);
    if (isInhibited) output.outputs |= Output.NationalInhibited;
    if (isInhibited == this.isInhibited) return;
    this.isInhibited = isInhibited;
    record(EventKind.Track, isInhibited ? EtcsReason.ForwardingOff : EtcsReason.ForwardingOn);
  }

  /** Each sound telegram of a faulty group is passed on too, since it may hold the only order to stop. */
  forward(group: BaliseGroup): void {
    if (!isBaseline2() || (this.isInhibited && isClosed(Contact.NationalLink))) return;
    const isDirectionLost = group.direction == Passing.Unknown && group.missingCount > 0;
    for (let left = group.fault == Reason.None ? group.usedPlaces : group.heardPlaces; left != 0; left &= left - 1) {
      const balise = group.balise(ctz(left));
      if (!balise.isWellFormed) continue;
      chain.open(balise.telegram);
      while (chain.next(body)) {
        const holds = isDirectionLost || chain.qDir == BOTH_DIRECTIONS || chain.qDir == group.direction;
        if (holds && chain.id == OUTSIDE_DATA && body.read(9) == ZUB_SIGNUM_USER) sendPayload();
      }
    }
  }
}

export const nationalLink = changetype<NationalLink>(memory.data(offsetof<NationalLink>()));

// CCS-003: whether packet 44 with NID_XUSER = 2 goes on to ZUB and SIGNUM.
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Contact, Output, OutputMessage } from '../../../generated/frames';
import { record } from '../../../io/events';
import { isClosed } from '../../../io/input';
import { appendMessage, output, outputRoomBytes } from '../../../io/output';
import { packets } from '../../../io/packets';
import { Passing } from '../../../io/telegram';
import { BaliseGroup } from '../../../odometry/balise-group';
import { PT, RV, SR, TR, modes } from '../../../unit/mode-machine';
import { WITH_AUTHORITY, onboard } from '../train/onboard';
import { isBaseline2 } from '../train/settings';

const OUTSIDE_DATA = 44;
const ZUB_SIGNUM_USER = 2;
/** In levels 1 and 2, the table of CCS-003 forbids forwarding in these modes. It allows it everywhere else. */
const INHIBITING = WITH_AUTHORITY | TR | PT | SR | RV;

@unmanaged
class NationalLink {
  private isInhibited: bool;

  powerOn(): void {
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

  forward(group: BaliseGroup, direction: Passing): void {
    if (!isBaseline2() || (this.isInhibited && isClosed(Contact.NationalLink))) return;
    packets.openGroup(group, direction);
    while (packets.next()) {
      const bits = packets.bits;
      if (packets.id != OUTSIDE_DATA || bits.read(9) != ZUB_SIGNUM_USER) continue;
      const lengthBytes = (bits.remainingBits + 7) >> 3;
      if (lengthBytes > outputRoomBytes()) return;
      const payload = appendMessage(OutputMessage.NationalPacket, bits.remainingBits & 7, lengthBytes);
      for (let index = 0; index < lengthBytes; index++) {
        const count = min(bits.remainingBits, 8);
        store<u8>(payload + <usize>index, bits.read(count) << (8 - count));
      }
    }
  }
}

export const nationalLink = changetype<NationalLink>(memory.data(offsetof<NationalLink>()));

// Virtual balise covers: packet 6 sets and removes them, and packet 0 or 200 marks a telegram (SUBSET-026 3.15.9).
import { EtcsKept, EtcsPersistentState } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Balise } from '../../../io/balise';
import { BitReader } from '../../../io/bits';
import { clock } from '../../../io/clock';
import { MAX_BALISES } from '../../../io/group-message';
import { TABLE_HEAD_BYTES, Table, zero } from '../../../io/memory';
import { PACKET_CHAIN_BYTES, PacketChain } from '../../../io/telegram';
import { BaliseGroup } from '../../../odometry/balise-group';
import { Sender, bits, incoming } from '../language/incoming';
import { Demand, brakes } from '../train/brakes';

/** As many as SUBSET-040 lets the track set. */
const CAPACITY = 10;
const KEPT = 2;
const DAY_S: u32 = 86_400;
const NO_MARKER = -1;

@unmanaged
class Cover {
  /** NID_C × 64 + NID_VBCMK */
  id: i32;
  /** By the board's calendar, since a cover outlasts a loss of power. */
  endS: u32;
}

/** The newest is the last. */
const rows = Table.over<Cover>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Cover>(), 8), CAPACITY);
const chain = changetype<PacketChain>(memory.data(PACKET_CHAIN_BYTES, 4));
const body = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

/** The marker is the first packet, so it counts whatever is wrong with the rest. */
function markerOf(balise: Balise): i32 {
  chain.open(balise.telegram);
  const isMarked = chain.next(body) && chain.id == (balise.telegram.version >> 4 == 2 ? 0 : 200);
  return isMarked ? ((balise.groupId >> 14) << 6) | body.read(6) : NO_MARKER;
}

function indexOf(id: i32): i32 {
  let index = rows.count - 1;
  while (index >= 0 && rows.at(index).id != id) index--;
  return index;
}

@unmanaged
class Covers {
  /** Rises with each change. */
  edition: i32;
  /** A loss of power has taken some. Until the track orders covers anew, no marked telegram is trusted. */
  private areSomeLost: bool;

  powerOn(): void {
    zero<Covers>(this);
    rows.clear();
  }

  private add(id: i32, endS: u32): void {
    rows.append().id = id;
    rows.last.endS = endS;
  }

  /** Packet 6. */
  readOrder(): void {
    const isSet = bits.readFlag();
    const marker = bits.read(6);
    const id = (bits.read(10) << 6) | marker;
    const days = isSet ? <u32>bits.read(8) : 0;
    if (!incoming.isApplying || incoming.sender != Sender.Balise) return;
    this.areSomeLost = false;
    this.edition++;
    if (indexOf(id) >= 0) rows.remove(indexOf(id));
    if (days == 0) return;
    if (!rows.isFull) return this.add(id, clock.calendarS + days * DAY_S);
    this.areSomeLost = true;
    brakes.demandService(Demand.TrackFault, true, Reason.TableFull);
  }

  /** Call for each consistent group, before its packets are applied (3.15.9.5 b, d). */
  enterCountry(country: i32): void {
    for (let index = rows.count - 1; index >= 0; index--) {
      const cover = rows.at(index);
      if (cover.id >> 6 == country && clock.calendarS < cover.endS) continue;
      if (cover.id >> 6 != country) this.areSomeLost = false;
      rows.remove(index);
      this.edition++;
    }
  }

  /** True if every telegram of the group is covered. Where only some are, or may be, the group becomes incomplete. */
  hide(group: BaliseGroup): bool {
    let coveredPlaces = 0;
    let isInDoubt = false;
    for (let place = 0; place < MAX_BALISES && (rows.count > 0 || this.areSomeLost); place++) {
      const marker = (group.heardPlaces >> place) & 1 ? markerOf(group.balise(place)) : NO_MARKER;
      const index = indexOf(marker);
      if (index >= 0 && clock.calendarS < rows.at(index).endS) coveredPlaces |= 1 << place;
      else if (marker != NO_MARKER && this.areSomeLost) isInDoubt = true;
    }
    if (coveredPlaces == 0 && !isInDoubt) return false;
    group.heardPlaces &= ~coveredPlaces;
    group.usedPlaces = 0;
    group.fault = Reason.GroupIncomplete;
    return group.heardPlaces == 0;
  }

  /** The end is rounded up to a whole day. */
  keep(state: EtcsPersistentState): void {
    if (rows.count > KEPT || this.areSomeLost) state.flags |= EtcsKept.MoreCovers;
    const first = max(rows.count - KEPT, 0);
    for (let index = first; index < rows.count; index++) {
      state.covers(index - first).id = rows.at(index).id;
      state.covers(index - first).endDay = <i32>((rows.at(index).endS - 1) / DAY_S) + 1;
    }
  }

  restore(state: EtcsPersistentState): void {
    this.areSomeLost = (state.flags & EtcsKept.MoreCovers) != 0;
    for (let index = 0; index < KEPT; index++) {
      const cover = state.covers(index);
      if (cover.endDay != 0) this.add(cover.id, <u32>cover.endDay * DAY_S);
    }
  }
}

export const covers = changetype<Covers>(memory.data(offsetof<Covers>()));

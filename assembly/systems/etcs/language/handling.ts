// What the unit does with each number of a packet or message, as catalogue.yaml lists it.
import { MESSAGE_COUNT, MESSAGE_HANDLINGS, PACKET_COUNT, PACKET_HANDLINGS } from '../../../generated/etcs-catalogue';
import { incoming } from './incoming';

export const enum Handling { Spare, Obeyed, Harmless, Unsupported }

/** An RBC that has not told its version yet is read as one of version 1. */
function lookUp(table: usize, count: i32, id: i32): Handling {
  return id >= count ? Handling.Spare : (<i32>load<u8>(table + <usize>id) >> (incoming.major == 2 ? 2 : 0)) & 3;
}

export function packetHandling(id: i32): Handling {
  return lookUp(PACKET_HANDLINGS, PACKET_COUNT, id);
}

export function messageHandling(id: i32): Handling {
  return lookUp(MESSAGE_HANDLINGS, MESSAGE_COUNT, id);
}

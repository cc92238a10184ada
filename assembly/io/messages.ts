// The messages that follow the fixed part of a frame, and the sections of a configuration.
import { MESSAGE_HEADER_BYTES, MessageHeader } from '../generated/frames';

export function padded(lengthBytes: i32): i32 {
  return (lengthBytes + 3) & ~3;
}

@unmanaged
export class Message extends MessageHeader {
  get payload(): usize {
    return changetype<usize>(this) + MESSAGE_HEADER_BYTES;
  }

  /** The address of the following message. */
  get end(): usize {
    return this.payload + <usize>padded(this.lengthBytes);
  }
}

/** True if whole messages fill the range exactly. Both ends are multiples of four. */
export function holdsWholeMessages(start: usize, end: usize): bool {
  let at = start;
  while (at < end) at = changetype<Message>(at).end;
  return at == end;
}

/** The first message of a type in a range that holds whole messages. */
export function findMessage(type: i32, start: usize, end: usize): Message | null {
  for (let at = start; at < end; at = changetype<Message>(at).end) {
    if (changetype<Message>(at).type == type) return changetype<Message>(at);
  }
  return null;
}

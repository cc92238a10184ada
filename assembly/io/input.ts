// The input frame: its integrity, its messages and the edges of the keys.
import { Cab, FRAME_VERSION, INPUT_CAPACITY_BYTES, INPUT_FRAME_BYTES, InputFrame } from '../generated/frames';
import { Message, findMessage, holdsWholeMessages } from './messages';
import { isSealed } from './sealed';

// Bit readers fetch whole words, so they may look a little past the last message.
const READ_AHEAD_BYTES = 16;

export const INPUT_ADDRESS = memory.data(INPUT_CAPACITY_BYTES + READ_AHEAD_BYTES, 8);
export const input = changetype<InputFrame>(INPUT_ADDRESS);

/** Each module exports this to its host. */
export function inputFrame(): usize {
  return INPUT_ADDRESS;
}

function inputEnd(): usize {
  return INPUT_ADDRESS + <usize>input.lengthBytes;
}

/** Most frames hold no messages. Asking this first saves the calls that look for them, which are slow under WAMR. */
export function hasMessages(): bool {
  return input.lengthBytes > INPUT_FRAME_BYTES;
}

export function isInputIntact(): bool {
  const lengthBytes = input.lengthBytes;
  return input.version == FRAME_VERSION &&
    lengthBytes >= INPUT_FRAME_BYTES && lengthBytes <= INPUT_CAPACITY_BYTES &&
    inline.always(isSealed(INPUT_ADDRESS, lengthBytes)) &&
    (!hasMessages() || holdsWholeMessages(INPUT_ADDRESS + INPUT_FRAME_BYTES, inputEnd()));
}

export function firstMessage(type: i32): Message | null {
  return findMessage(type, INPUT_ADDRESS + INPUT_FRAME_BYTES, inputEnd());
}

/** The next message of the same type. */
export function nextMessage(message: Message): Message | null {
  return findMessage(message.type, message.end, inputEnd());
}

export function isClosed(contact: i32): bool {
  return (input.contacts & <u32>contact) != 0;
}

/** The keys of the occupied cab. Those of the other cab have no effect (ZBMS 17.3). */
@unmanaged
class Keys {
  private heldInCabs: u32;
  held: i32;
  /** Went down in this cycle. A key already down at power-on or when the cab is opened does not count. */
  pressed: i32;

  powerOn(): void {
    this.heldInCabs = u32.MAX_VALUE;
  }

  read(cab: Cab): void {
    const heldInCabs = load<u32>(input.keysAddress);
    const shift: u32 = cab == Cab.B ? 16 : 0;
    const mask: u32 = cab == Cab.None ? 0 : 0xffff;
    this.held = <i32>((heldInCabs >> shift) & mask);
    this.pressed = <i32>(((heldInCabs & ~this.heldInCabs) >> shift) & mask);
    this.heldInCabs = heldInCabs;
  }
}

export const keys = changetype<Keys>(memory.data(offsetof<Keys>()));

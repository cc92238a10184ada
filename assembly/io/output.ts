// The output frame. Each cycle starts from all zeros, which means that every brake is applied.
import {
  FRAME_VERSION, MESSAGE_HEADER_BYTES, OUTPUT_CAPACITY_BYTES, OUTPUT_FRAME_BYTES, OutputFrame,
} from '../generated/frames';
import { Message, padded } from './messages';
import { seal } from './sealed';

export const OUTPUT_ADDRESS = memory.data(OUTPUT_CAPACITY_BYTES, 8);
export const output = changetype<OutputFrame>(OUTPUT_ADDRESS);

/** Each module exports this to its host. */
export function outputFrame(): usize {
  return OUTPUT_ADDRESS;
}

export function beginOutput(): void {
  memory.fill(OUTPUT_ADDRESS, 0, OUTPUT_FRAME_BYTES);
  output.version = FRAME_VERSION;
  output.lengthBytes = OUTPUT_FRAME_BYTES;
}

/** The largest payload that `appendMessage` still takes in this cycle. */
export function outputRoomBytes(): i32 {
  return OUTPUT_CAPACITY_BYTES - output.lengthBytes - MESSAGE_HEADER_BYTES;
}

/** Returns the address of a zeroed payload. */
export function appendMessage(type: i32, channel: i32, lengthBytes: i32): usize {
  assert(lengthBytes <= outputRoomBytes());
  const message = changetype<Message>(OUTPUT_ADDRESS + <usize>output.lengthBytes);
  message.type = type;
  message.channel = channel;
  message.lengthBytes = lengthBytes;
  memory.fill(message.payload, 0, padded(lengthBytes));
  output.lengthBytes = <i32>(message.end - OUTPUT_ADDRESS);
  return message.payload;
}

/** Returns the frame's length in bytes. */
export function endOutput(): i32 {
  const lengthBytes = output.lengthBytes;
  inline.always(seal(OUTPUT_ADDRESS, lengthBytes));
  return lengthBytes;
}

// What the targets outside this process share.
import { INPUT_CAPACITY_BYTES, InputFrame } from '../generated/frames.js';

/**
 * The part of the input that the firmware will look at, by the rule of boards/wasi/entry.wat. It follows the frame's
 * own length field, so a frame with a corrupt one meets the same firmware state as it does in Node.
 */
export function framedInput(input: Uint8Array): Uint8Array {
  const lengthBytes = Math.ceil(InputFrame.over(input).lengthBytes / 4) * 4;
  const isPossible = lengthBytes > InputFrame.BYTES && lengthBytes <= INPUT_CAPACITY_BYTES;
  return input.subarray(0, isPossible ? lengthBytes : InputFrame.BYTES);
}

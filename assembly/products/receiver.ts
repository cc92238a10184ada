// The units' air-gap receiver on its own, for `zbms telegram` and for tests: build/receiver.wasm.
import { Reception } from '../generated/air-gap';
import { USER_BYTES, receiver } from '../io/air-gap/receiver';

/** As many as an `AirGapBits` message can count. */
const MAX_STREAM_BITS = 65535;
const STREAM = memory.data(8192 + 8, 4);
const USER_BITS = memory.data(USER_BYTES, 4);

export function stream(): usize {
  return STREAM;
}

export function userBits(): usize {
  return USER_BITS;
}

export function receive(bitCount: i32, formats: i32): Reception {
  assert(<u32>bitCount <= <u32>MAX_STREAM_BITS);
  return receiver.receive(STREAM, bitCount, formats, USER_BITS);
}

export function userBitCount(): i32 {
  return receiver.userBitCount;
}

export function isInverted(): bool {
  return receiver.isInverted;
}

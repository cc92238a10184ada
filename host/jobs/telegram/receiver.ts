// Decodes air-gap bits with the firmware's own receiver, built alone as build/receiver.wasm.
import { RECEPTION_WORDS, Reception, TelegramFormat } from '../../generated/air-gap.js';
import type { AirGapStream } from '../../protocol/telegram/air-gap.js';
import {
  FORMATS, packBits, repeated, unpackBits, type Format, type ShapedBits, type UserBits,
} from '../../protocol/telegram/bits.js';
import { compileModule } from '../../targets/node.js';

type ReceiverExports = {
  memory: WebAssembly.Memory;
  stream(): number;
  userBits(): number;
  receive(bitCount: number, formats: number): number;
  userBitCount(): number;
  isInverted(): number;
};

/** A refusal names the step that failed: `extra-bits`, `parity`, `sync`, `alphabet` or `control-bits`. */
export type Received = (UserBits & { refusal?: undefined; isInverted: boolean }) | { refusal: string };

let firmware: ReceiverExports | undefined;

/** Listens for both formats, as a unit does, unless one is named. */
export function receive({ bits, bitCount }: AirGapStream, only?: Format): Received {
  firmware ??= new WebAssembly.Instance(compileModule('receiver')).exports as ReceiverExports;
  const memory = new Uint8Array(firmware.memory.buffer);
  const stream = firmware.stream();
  memory.subarray(stream, stream + 2 ** 16 / 8).set(bits);
  const formats = (only === 'short' ? 0 : TelegramFormat.Long) | (only === 'long' ? 0 : TelegramFormat.Short);
  const reception = firmware.receive(bitCount, formats);
  if (reception !== Reception.Accepted) return { refusal: RECEPTION_WORDS[reception] ?? String(reception) };
  const [start, count] = [firmware.userBits(), firmware.userBitCount()];
  return {
    format: count === FORMATS.long.userBits ? 'long' : 'short',
    user: unpackBits(memory.subarray(start, start + Math.ceil(count / 8)), count),
    isInverted: firmware.isInverted() !== 0,
  };
}

/** Decodes one whole telegram, which may begin at any of its bits, as if a balise kept sending it. */
export function unshape({ format, shaped }: ShapedBits): Received {
  const stream = repeated(shaped, 0, shaped.length + FORMATS[format].extraBits);
  return receive({ bits: packBits(stream), bitCount: stream.length }, format);
}

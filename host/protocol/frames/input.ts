// Builds input frames in place, one cycle after another.
import {
  AirGapBits, FRAME_VERSION, INPUT_CAPACITY_BYTES, InputFrame, type WheelReading,
} from '../../generated/frames.js';
import { messageBytes, writeMessage, type Message } from './messages.js';
import { seal } from './sealed.js';

export class InputWriter {
  readonly frame: InputFrame;
  readonly wheels: readonly [WheelReading, WheelReading];
  private readonly waiting: Message[] = [];

  constructor(readonly bytes: Uint8Array = new Uint8Array(INPUT_CAPACITY_BYTES)) {
    bytes.fill(0);
    this.frame = InputFrame.over(bytes);
    this.wheels = [this.frame.wheels(0), this.frame.wheels(1)];
  }

  /** Messages keep their order. What does not fit into the next frame goes into the one after it. */
  send(type: number, channel: number, payload: Uint8Array): void {
    const message = { type, channel, payload };
    if (InputFrame.BYTES + messageBytes(message) > INPUT_CAPACITY_BYTES) {
      throw new RangeError(`a message of ${payload.length} bytes does not fit into an input frame`);
    }
    this.waiting.push(message);
  }

  discardMessages(): void {
    this.waiting.length = 0;
  }

  /** Call once the fields are set. Returns the frame's length in bytes. */
  finish(): number {
    let lengthBytes: number = InputFrame.BYTES;
    while (this.waiting.length > 0) {
      const next = this.waiting[0] as Message;
      if (lengthBytes + messageBytes(next) > INPUT_CAPACITY_BYTES) break;
      lengthBytes = writeMessage(this.bytes, lengthBytes, next);
      this.waiting.shift();
    }
    this.frame.version = FRAME_VERSION;
    this.frame.lengthBytes = lengthBytes;
    seal(this.frame.view, lengthBytes);
    return lengthBytes;
  }
}

/** The payload of a `balise` or `loop` message. `bits` is packed, the earliest bit in the top of the first byte. */
export function airGapPayload(timeUs: number, bits: Uint8Array, bitCount: number): Uint8Array {
  const payload = new Uint8Array(AirGapBits.BYTES + Math.ceil(bitCount / 8));
  const header = AirGapBits.over(payload);
  header.timeUs = timeUs;
  header.bitCount = bitCount;
  payload.set(bits.subarray(0, payload.length - AirGapBits.BYTES), AirGapBits.BYTES);
  return payload;
}

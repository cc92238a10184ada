// The messages of a frame and the sections of a configuration.
import { MessageHeader } from '../../generated/frames.js';

export interface Message {
  type: number;
  channel: number;
  payload: Uint8Array;
}

/** With header and padding. */
export function messageBytes({ payload }: Message): number {
  return MessageHeader.BYTES + Math.ceil(payload.length / 4) * 4;
}

/** Returns the offset after the message. */
export function writeMessage(bytes: Uint8Array, offset: number, message: Message): number {
  const end = offset + messageBytes(message);
  bytes.fill(0, offset, end);
  const header = MessageHeader.over(bytes, offset);
  header.type = message.type;
  header.channel = message.channel;
  header.lengthBytes = message.payload.length;
  bytes.set(message.payload, offset + MessageHeader.BYTES);
  return end;
}

/** The payloads are copies, so they outlive the frame. */
export function readMessages(bytes: Uint8Array, from: number, to: number): Message[] {
  const messages: Message[] = [];
  for (let offset = from; offset + MessageHeader.BYTES <= to;) {
    const { type, channel, lengthBytes } = MessageHeader.over(bytes, offset);
    const start = offset + MessageHeader.BYTES;
    if (start + lengthBytes > to) break;
    const message = { type, channel, payload: new Uint8Array(bytes.subarray(start, start + lengthBytes)) };
    messages.push(message);
    offset += messageBytes(message);
  }
  return messages;
}

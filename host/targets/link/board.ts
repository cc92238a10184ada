// What the host can ask of a board.
import { crc32 } from 'node:zlib';
import { LogRecord } from '../../generated/events.js';
import {
  BoardStatus, ClockSetting, LINK_CHUNK_BYTES, LINK_READ_BYTES, LogRange, Packet, StepCost, TransferBegin,
  TransferChunk,
} from '../../generated/link.js';
import { Link, LinkError, type Line } from './link.js';

export type Progress = (doneBytes: number, totalBytes: number) => void;

/** A board erases up to four sectors before it answers `begin` or `commit`. */
const ERASE_MS = 10_000;
/** More than the flash of any board. */
const MAX_LOG_BYTES = 2 ** 24;
/** A reply to `read-log` leaves these out at its end. */
const ERASED = 0xff;

export class Board {
  private readonly link: Link;

  constructor(readonly line: Line) {
    this.link = new Link(line);
  }

  async status(): Promise<BoardStatus> {
    return BoardStatus.over(this.atLeast(BoardStatus.BYTES, await this.link.request(Packet.Status)));
  }

  async step(frame: Uint8Array): Promise<{ cost: StepCost; output: Uint8Array }> {
    const reply = this.atLeast(StepCost.BYTES, await this.link.request(Packet.Step, frame));
    return { cost: StepCost.over(reply), output: reply.subarray(StepCost.BYTES) };
  }

  /** Loads a `Content` into the spare slot. The board switches to it only once it has verified it. */
  async load(content: number, bytes: Uint8Array, onProgress?: Progress): Promise<void> {
    const begin = new TransferBegin();
    begin.content = content;
    begin.lengthBytes = bytes.length;
    begin.crc = crc32(bytes);
    await this.link.request(Packet.Begin, begin.bytes, ERASE_MS);
    for (let offset = 0; offset < bytes.length; offset += LINK_CHUNK_BYTES) {
      const part = bytes.subarray(offset, offset + LINK_CHUNK_BYTES);
      const chunk = new TransferChunk();
      chunk.offsetBytes = offset;
      await this.link.request(Packet.Write, Buffer.concat([chunk.bytes, part]));
      onProgress?.(offset + part.length, bytes.length);
    }
    await this.link.request(Packet.Commit, undefined, ERASE_MS);
  }

  /** The whole log region as it lies in flash. */
  async readLog(onProgress?: Progress): Promise<{ bytes: Uint8Array; sectorBytes: number }> {
    const { logBytes, logSectorBytes } = await this.status();
    const hasSectors = logSectorBytes >= LogRecord.BYTES && logBytes % logSectorBytes === 0;
    if (!hasSectors || logBytes > MAX_LOG_BYTES) {
      const claim = `a log of ${logBytes} bytes in sectors of ${logSectorBytes}`;
      throw new LinkError(`${this.line.name}: the board reports ${claim}, which cannot be`);
    }
    const bytes = new Uint8Array(logBytes);
    for (let offset = 0; offset < logBytes; offset += LINK_READ_BYTES) {
      bytes.set(await this.readLogPart(offset, Math.min(LINK_READ_BYTES, logBytes - offset)), offset);
      onProgress?.(Math.min(offset + LINK_READ_BYTES, logBytes), logBytes);
    }
    return { bytes, sectorBytes: logSectorBytes };
  }

  /** `lengthBytes` is a multiple of four up to `LINK_READ_BYTES`. */
  async readLogPart(offsetBytes: number, lengthBytes: number): Promise<Uint8Array> {
    const range = new LogRange();
    range.offsetBytes = offsetBytes;
    range.lengthBytes = lengthBytes;
    const reply = await this.link.request(Packet.ReadLog, range.bytes);
    const part = new Uint8Array(lengthBytes).fill(ERASED);
    part.set(reply.subarray(0, lengthBytes));
    return part;
  }

  async setClock(clockS: number): Promise<void> {
    const setting = new ClockSetting();
    setting.clockS = clockS;
    await this.link.request(Packet.SetClock, setting.bytes);
  }

  close(): Promise<void> {
    return this.line.close();
  }

  private atLeast(lengthBytes: number, reply: Uint8Array): Uint8Array {
    if (reply.length < lengthBytes) throw new LinkError(`${this.line.name}: the board's reply is too short`);
    return reply;
  }
}

// Log files, and the image of a board's log region. Both keep every intact record around a damaged one.
import { readBytes } from '../../files/text.js';
import { LOG_VERSION, LogRecord } from '../../generated/events.js';
import { FileHeader, LOG_SECTOR_VERSION, LogSectorHeader } from '../../generated/log.js';
import { isSealed } from '../../protocol/frames/sealed.js';
import { LOG_FILE, checkHeader, headerOf } from '../../protocol/log/header.js';

const MAX_LOG_BYTES = 16 * 2 ** 20;
const ERASED = 0xff;

/** Bytes that hold no intact record. */
export interface Damage { offset_bytes: number; length_bytes: number; after_record: number }

export interface Log { records: LogRecord[]; damage: Damage[] }

export function packLog(records: readonly Uint8Array[]): Buffer {
  return Buffer.concat([headerOf(LOG_FILE), ...records]);
}

/** After damage the search goes on byte by byte, so lost or added bytes cost only the records that they touch. */
export function unpackLog(name: string, bytes: Buffer): Log {
  checkHeader(name, bytes, LOG_FILE);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const log: Log = { records: [], damage: [] };
  for (let offset: number = FileHeader.BYTES; offset < bytes.length;) {
    if (bytes[offset] === LOG_VERSION && isSealed(view, LogRecord.BYTES, offset)) {
      log.records.push(new LogRecord(view, offset));
      offset += LogRecord.BYTES;
      continue;
    }
    const last = log.damage.at(-1);
    if (last?.after_record === log.records.length) last.length_bytes++;
    else log.damage.push({ offset_bytes: offset, length_bytes: 1, after_record: log.records.length });
    offset++;
  }
  return log;
}

export function readLogFile(path: string): Buffer {
  return readBytes(path, MAX_LOG_BYTES);
}

function piecesOf(bytes: Uint8Array, pieceBytes: number): Uint8Array[] {
  return Array.from({ length: Math.floor(bytes.length / pieceBytes) }, (_, index) =>
    bytes.subarray(index * pieceBytes, (index + 1) * pieceBytes));
}

/** 0 if the header is damaged. That is what a cut erase leaves, so such a sector is the oldest. */
function generationOf(sector: Uint8Array): number {
  const header = LogSectorHeader.over(sector);
  return header.version === LOG_SECTOR_VERSION && isSealed(header.view, LogSectorHeader.BYTES) ? header.generation : 0;
}

/** The log file with every used slot of a board's log region, torn ones included. */
export function logFileOfRegion(region: Uint8Array, sectorBytes: number): Buffer {
  return packLog(piecesOf(region, sectorBytes)
    .sort((a, b) => generationOf(a) - generationOf(b))
    .flatMap((sector) => piecesOf(sector, LogRecord.BYTES).slice(1))
    .filter((slot) => slot.some((byte) => byte !== ERASED)));
}

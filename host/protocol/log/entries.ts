// Log records in users' words and units.
import { msToKmh, roundTo } from '../../base/units.js';
import type { LogRecord } from '../../generated/events.js';
import { NO_GROUP, SYSTEM_WORDS } from '../../generated/frames.js';
import { describeEvent } from '../frames/events.js';

const GROUPS_PER_COUNTRY = 16_384;

/** The names are those of `zbms log --json` and of the CSV columns. */
export interface Entry {
  /** Place among the log's intact records, from 1. */
  record: number;
  /** ISO 8601 in UTC. */
  time: string;
  uptime_s: number;
  system: string;
  mode: string;
  event: string;
  reason: string;
  detail: number;
  speed_kmh: number;
  /** The reference balise group and the distance from it; null while there is none. */
  nid_c: number | null;
  nid_bg: number | null;
  front_m: number | null;
  /** What the analyses have to say about this record. */
  notes: string[];
}

export const ENTRY_COLUMNS = [
  'record', 'time', 'uptime_s', 'system', 'mode', 'event', 'reason', 'detail', 'speed_kmh', 'nid_c', 'nid_bg',
  'front_m', 'notes',
] as const satisfies readonly (keyof Entry)[];

export function entryOf(record: LogRecord, index: number): Entry {
  const { mode, event, reason, detail } = describeEvent(record);
  const isPlaced = record.referenceGroup !== NO_GROUP;
  return {
    record: index + 1,
    time: new Date(record.clockS * 1000).toISOString().replace('.000', ''),
    uptime_s: record.uptimeMs / 1000,
    system: SYSTEM_WORDS[record.system] ?? (record.system === 0 ? 'none' : `system-${record.system}`),
    mode,
    event,
    reason,
    detail,
    speed_kmh: roundTo(msToKmh(record.speedCmS / 100), 1),
    nid_c: isPlaced ? Math.floor(record.referenceGroup / GROUPS_PER_COUNTRY) : null,
    nid_bg: isPlaced ? record.referenceGroup % GROUPS_PER_COUNTRY : null,
    front_m: isPlaced ? record.frontM : null,
    notes: [],
  };
}

/** Something that `zbms log` works out from the records. */
export interface Analysis {
  /** Adds to the `notes` of entries. It gets the whole log, so a filter cannot change what it finds. */
  mark?(entries: readonly Entry[]): void;
  /** Lines below the timeline, about the entries that passed the filter. */
  summarise?(entries: readonly Entry[]): string[];
}

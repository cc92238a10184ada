// Turns log records into the words that users see.
import { ETCS_REASON_MEANINGS, ETCS_REASON_WORDS } from '../generated/etcs.js';
import { EVENT_KIND_WORDS, REASON_MEANINGS, REASON_WORDS, type LogRecord } from '../generated/events.js';
import { FAILURE_REASON_MEANINGS, FAILURE_REASON_WORDS } from '../generated/failed-protection.js';
import { MODE_WORDS } from '../generated/frames.js';
import { ITALY_REASON_MEANINGS, ITALY_REASON_WORDS } from '../generated/italy.js';
import { RADIO_REASON_MEANINGS, RADIO_REASON_WORDS } from '../generated/radio.js';
import { ZBMS_REASON_MEANINGS, ZBMS_REASON_WORDS } from '../generated/zbms.js';

const WORDS: Readonly<Record<number, string>> = {
  ...REASON_WORDS,
  ...ZBMS_REASON_WORDS,
  ...RADIO_REASON_WORDS,
  ...ITALY_REASON_WORDS,
  ...FAILURE_REASON_WORDS,
  ...ETCS_REASON_WORDS,
};
const MEANINGS: Readonly<Record<number, string>> = {
  ...REASON_MEANINGS,
  ...ZBMS_REASON_MEANINGS,
  ...RADIO_REASON_MEANINGS,
  ...ITALY_REASON_MEANINGS,
  ...FAILURE_REASON_MEANINGS,
  ...ETCS_REASON_MEANINGS,
};

export const EVENT_WORDS: readonly string[] = Object.values(EVENT_KIND_WORDS);
export const ALL_REASON_WORDS: readonly string[] = Object.values(WORDS);

export interface DescribedEvent {
  event: string;
  reason: string;
  mode: string;
  detail: number;
}

export const modeWord = (mode: number): string => MODE_WORDS[mode] ?? `mode-${mode}`;
export const reasonWord = (reason: number): string => WORDS[reason] ?? `reason-${reason}`;

export function describeEvent({ kind, reason, mode, detail }: LogRecord): DescribedEvent {
  return {
    event: EVENT_KIND_WORDS[kind] ?? `event-${kind}`,
    reason: reasonWord(reason),
    mode: modeWord(mode),
    detail,
  };
}

/** One sentence on a reason, from its layout. */
export function explainReason(word: string): string {
  const code = Object.keys(WORDS).find((key) => WORDS[Number(key)] === word);
  return MEANINGS[Number(code)]?.replace(/\. The detail .*/, '') ?? word;
}

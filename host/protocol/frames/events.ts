// Turns log records into the words that users see.
import { EVENT_KIND_WORDS, type LogRecord } from '../../generated/events.js';
import { MODE_WORDS } from '../../generated/frames.js';
import { MEANING_OF_REASON, WORD_OF_REASON } from '../../generated/reasons.js';

export const EVENT_WORDS: readonly string[] = Object.values(EVENT_KIND_WORDS);
export const ALL_REASON_WORDS: readonly string[] = Object.values(WORD_OF_REASON);

export interface DescribedEvent {
  event: string;
  reason: string;
  mode: string;
  detail: number;
}

export const modeWord = (mode: number): string => MODE_WORDS[mode] ?? `mode-${mode}`;
export const reasonWord = (reason: number): string => WORD_OF_REASON[reason] ?? `reason-${reason}`;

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
  const code = Object.keys(WORD_OF_REASON).find((key) => WORD_OF_REASON[Number(key)] === word);
  return MEANING_OF_REASON[Number(code)]?.replace(/\. The detail .*/, '') ?? word;
}

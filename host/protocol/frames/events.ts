// Turns log records into the words that users see.
import { EVENT_KIND_WORDS, type LogRecord } from '../../generated/events.js';
import { MODE_WORDS } from '../../generated/frames.js';
import { RADIO_REASON_WORDS } from '../../generated/radio.js';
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

/** One sentence on a reason, from its layout. The radio shares a word with a system, so the kind of event decides. */
export function explainReason(word: string, event = ''): string {
  const codes = Object.keys(WORD_OF_REASON).filter((key) => WORD_OF_REASON[Number(key)] === word);
  const code = codes.find((key) => key in RADIO_REASON_WORDS === (event === 'radio')) ?? codes[0];
  return MEANING_OF_REASON[Number(code)]?.replace(/\. The detail .*/, '') ?? word;
}

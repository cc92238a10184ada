// The filters of `zbms log`.
import { closest } from 'fastest-levenshtein';
import { InputError } from '../../base/errors.js';
import { MODE_WORDS } from '../../generated/frames.js';
import { ALL_REASON_WORDS, EVENT_WORDS } from '../../protocol/frames/events.js';
import type { Entry } from '../../protocol/log/entries.js';

export interface FilterOptions { event?: string; reason?: string; mode?: string; from?: string; to?: string }
type Filter = (entry: Entry) => boolean;

const WORDS = { event: EVENT_WORDS, reason: ALL_REASON_WORDS, mode: Object.values(MODE_WORDS) };
const EXAMPLES = '2025-01-31, 2025-01-31T06:30 or 2025-01-31T07:30:15+01:00';
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)? ?(Z|[+-]\d\d:\d\d)?)?$/;

function wordFilter(key: keyof typeof WORDS, list: string | undefined): Filter {
  if (list === undefined) return () => true;
  const wanted = new Set(list.split(',').map((item) => {
    const given = item.trim();
    const word = WORDS[key].find((known) => known.toLowerCase() === given.toLowerCase());
    if (word) return word;
    throw new InputError(`--${key}: there is no ${key} "${given}"; the nearest is ${closest(given, WORDS[key])}`);
  }));
  return (entry) => wanted.has(entry[key]);
}

/** What the text leaves out is the start of that day or minute for `from`, and its end for `to`. */
function timeMs(option: 'from' | 'to', text: string): number {
  const [restOfDay, restOfMinute] = option === 'from' ? ['00:00', ':00'] : ['23:59', ':59'];
  const [, date = '', minute = restOfDay, second = restOfMinute, zone = 'Z'] = TIME.exec(text.trim()) ?? [];
  const ms = Date.parse(`${date}T${minute}${second}${zone}`);
  // Date.parse takes 30 February for a day in March.
  if (Number.isNaN(ms) || !new Date(date).toISOString().startsWith(date)) {
    throw new InputError(`--${option}: "${text}" is not a time such as ${EXAMPLES}`);
  }
  return ms;
}

export function filterOf({ event, reason, mode, from, to }: FilterOptions): Filter {
  const fromMs = from === undefined ? -Infinity : timeMs('from', from);
  const toMs = to === undefined ? Infinity : timeMs('to', to);
  if (fromMs > toMs) throw new InputError(`--from ${from} is later than --to ${to}`);
  const filters: Filter[] = [
    wordFilter('event', event),
    wordFilter('reason', reason),
    wordFilter('mode', mode),
    ({ time }) => Date.parse(time) >= fromMs && Date.parse(time) <= toMs,
  ];
  return (entry) => filters.every((filter) => filter(entry));
}

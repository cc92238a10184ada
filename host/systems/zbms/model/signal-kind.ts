// Whether the open line or a station lies beyond a signal, which decides what ZBMS 18.10 allows there.
import type { Signal } from '../../../railway/line.js';
import type { Route } from '../../../railway/route.js';

export type SignalKind = NonNullable<Signal['kind']>;

/** In English, German, French and Italian. */
const NAMES: [SignalKind, RegExp][] = [
  ['entry', /\b(entry|home|einfahr|entr[ée]e|entrata|protezione)/i],
  ['exit', /\b(exit|starter|starting|ausfahr|sortie|uscita|partenza)/i],
  ['block', /\b(block|bloc\b|blocco)/i],
];
/** A signal that has the next one this close is taken to lead into a station. */
const STATION_M = 1000;

/** Of the route's signal number `index`: as the line gives it, else by its name, else by the next signal. */
export function signalKind({ signals }: Route, index: number): SignalKind {
  const [own, next] = [signals[index], signals[index + 1]];
  if (!own) return 'entry';
  const named = NAMES.find(([, pattern]) => pattern.test(own.signal.name))?.[0];
  return own.signal.kind ?? named ?? (next && next.atM - own.atM <= STATION_M ? 'entry' : 'block');
}

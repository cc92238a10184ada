// What the driver has seen of the signals, and remembers.
import type { Aspect } from '../../railway/line.js';
import { firstIndex, type Limit } from '../../railway/route.js';
import { Noticed } from './reaction.js';
import type { BookSignal, View } from './view.js';

/** Up to this far beyond a signal, the unit may still be acting on it. */
const JUST_PASSED_M = 30;
/** Beyond this, a signal that he passed at stop no longer holds him. */
const OVERRUN_M = 1000;
/** The speed of an auxiliary aspect can hold for the rear until the front has passed so many more signals. */
const REMEMBERED_SIGNALS = 3;

export const isAtStop = (aspect: Aspect | undefined): boolean => aspect === 'stop' || aspect === 'dark';

interface Sighting { aspect: Noticed<Aspect | undefined>; wasAtStop: boolean }

/** For one direction of running. Signals go by their number in the route book. */
export class Lookout {
  /** The first signal ahead. */
  next: number;
  /** The same, but a signal counts until the front is well past it, since the unit learns of it later than he does. */
  unpassed = 0;
  /** The first ahead that he takes to be at stop. */
  stop: number | undefined;
  /** Of the auxiliary aspects that he has seen. */
  readonly limits: Limit[] = [];
  private signals: readonly BookSignal[];
  private sightings = new Map<number, Sighting>();
  private overrun: number | undefined;
  private wasBraked = true;

  constructor(private readonly view: View) {
    this.signals = view.book.signals;
    this.next = firstIndex(view.book.signals, ({ atM }) => atM >= view.frontM);
  }

  aspectOf(index: number): Aspect | undefined {
    return this.sightings.get(index)?.aspect.value;
  }

  /** It may have cleared since. */
  wasAtStop(index: number): boolean {
    return this.sightings.get(index)?.wasAtStop ?? false;
  }

  /** The last signal was at stop when he passed it, and has not cleared as far as he knows. */
  get hasOverrun(): boolean {
    return this.overrun !== undefined;
  }

  /** He has an order to go on. */
  excuseOverrun(): void {
    this.overrun = undefined;
  }

  /** For what the unit tells him of a signal. What he sees himself replaces it. */
  assume(index: number, aspect: Aspect): void {
    if (this.view.aspectOf(index) === undefined) this.note(index, aspect, 0);
  }

  private note(index: number, aspect: Aspect, delayS: number): void {
    let sighting = this.sightings.get(index);
    if (!sighting) {
      sighting = { aspect: new Noticed<Aspect | undefined>(undefined), wasAtStop: false };
      this.sightings.set(index, sighting);
    }
    sighting.wasAtStop ||= isAtStop(aspect);
    sighting.aspect.follow(aspect, this.view.timeS, delayS);
  }

  /** Another route has other signals, under other numbers. He remembers those that it shares with the old one. */
  private followBook(): void {
    const { signals: before, view: { frontM, book: { signals } } } = this;
    if (signals === before) return;
    const numbers = new Map(signals.map(({ name }, index) => [name, index]));
    const renumbered = (index: number): number | undefined => numbers.get(before[index]?.name ?? '');
    const kept = [...this.sightings].filter(([index]) => renumbered(index) !== undefined);
    this.sightings = new Map(kept.map(([index, sighting]) => [renumbered(index) as number, sighting]));
    this.overrun = renumbered(this.overrun ?? -1);
    this.next = renumbered(this.next) ?? firstIndex(signals, ({ atM }) => atM >= frontM);
    this.signals = signals;
  }

  private lookBack(): void {
    const { view, view: { frontM, book: { signals }, isBraked } } = this;
    let next = Math.min(this.next, signals.length);
    while (next > 0 && (signals[next - 1] as BookSignal).atM >= frontM) next--;
    while (next < signals.length && (signals[next] as BookSignal).atM < frontM) next++;
    const last = next - 1;
    const beyondM = last < 0 ? Infinity : frontM - (signals[last] as BookSignal).atM;
    if (next !== this.next) this.overrun = next > this.next && isAtStop(this.aspectOf(last)) ? last : undefined;
    this.next = next;
    this.unpassed = beyondM < JUST_PASSED_M ? last : next;
    const told = last < 0 ? undefined : view.aspectOf(last);
    // The signal may have fallen at the last moment.
    if (isBraked && !this.wasBraked && beyondM < JUST_PASSED_M) this.overrun = last;
    this.wasBraked = isBraked;
    if (beyondM > OVERRUN_M || (told !== undefined && !isAtStop(told))) this.overrun = undefined;
    if (told === 'auxiliary') this.note(last, told, 0);
  }

  /** Looks at the signals up to `reachM` ahead. */
  look(reachM: number, reactionS: number): void {
    const { view, limits, view: { frontM, book: { signals } } } = this;
    this.followBook();
    this.lookBack();
    this.stop = undefined;
    if (limits.length > 0) limits.length = 0;
    for (let index = Math.max(0, this.next - REMEMBERED_SIGNALS); index < signals.length; index++) {
      const { atM, onSight } = signals[index] as BookSignal;
      if (atM > frontM + reachM) break;
      const isAhead = index >= this.next;
      const seen = isAhead ? view.aspectOf(index) : undefined;
      // At rest he does not move off before he has looked.
      if (seen) this.note(index, seen, view.speedMs === 0 && this.aspectOf(index) === undefined ? 0 : reactionS);
      const aspect = this.aspectOf(index);
      if (aspect === 'auxiliary') limits.push(onSight);
      if (isAhead && isAtStop(aspect)) this.stop ??= index;
    }
  }
}

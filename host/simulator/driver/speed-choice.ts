// The speed that the driver wants now, by the route book, the signals and his system's rules.
import { kmhToMs } from '../../base/units.js';
import type { Limit } from '../../railway/route.js';
import { MOST_CAREFUL, type Habits } from './habits.js';
import type { Lookout } from './lookout.js';
import type { Approach, Guidance } from './procedures.js';
import { BOARD_MARGIN_M, LONGEST_BRAKING_M, RuleOfThumb, SIGNAL_MARGIN_M } from './rule-of-thumb.js';
import { SIGHT_M, type RouteBook, type View } from './view.js';

/** He draws up to a stop at no more than this. */
export const DRAWING_UP_KMH = 10;
/** With which he ends it. */
const GENTLE_MS2 = 0.1;
/** Below this he stops, or a train would close in on its stop for ever. */
const LEAST_MOVING_MS = 0.1;
/** He turns the page of the route book after so much track. */
const PAGE_M = 500;

/** For one direction of running. */
export class SpeedChoice {
  /** Nothing further ahead than this needs braking for, or has its distant signal in sight. */
  reachM = 0;
  private rule: RuleOfThumb;
  private page: { book: RouteBook | undefined; atM: number; limits: Limit[] } = { book: undefined, atM: 0, limits: [] };
  private frontM = 0;
  private allowedMs = 0;

  constructor(private readonly view: View, habits: Habits) {
    this.rule = new RuleOfThumb(view.train, view.book.slopes, habits);
  }

  /** Call before the other methods in each thought. */
  readBook(habits: Habits): void {
    const { page, view: { book, frontM, train } } = this;
    this.frontM = frontM;
    this.rule.habits = habits;
    if (book === page.book && Math.abs(frontM - page.atM) < PAGE_M) return;
    this.rule = new RuleOfThumb(train, book.slopes, habits);
    const brakingM = new RuleOfThumb(train, book.slopes, MOST_CAREFUL)
      .longestM(frontM - PAGE_M, frontM + LONGEST_BRAKING_M, kmhToMs(train.maxSpeedKmh));
    this.reachM = brakingM + BOARD_MARGIN_M + SIGHT_M;
    const [fromM, toM] = [frontM - PAGE_M - train.lengthM - BOARD_MARGIN_M, frontM + PAGE_M + this.reachM];
    this.page = { book, atM: frontM, limits: book.limits.filter((limit) => limit.toM > fromM && limit.fromM < toM) };
  }

  private cruiseMs(kmh: number): number {
    return kmhToMs(kmh) * this.rule.habits.cruiseShare;
  }

  /** Brakes for `targetMs` at `targetM`, but not below `floorMs`. */
  private slowFor(targetM: number, targetMs: number, floorMs: number): void {
    if (floorMs >= this.allowedMs || targetM > this.frontM + this.reachM) return;
    const speedMs = targetM > this.frontM ? this.rule.speedMs(this.frontM, targetM, targetMs) : 0;
    this.allowedMs = Math.min(this.allowedMs, Math.max(floorMs, speedMs));
  }

  private keepTo(limits: readonly Limit[]): void {
    const marginM = BOARD_MARGIN_M * this.rule.habits.caution;
    for (const { fromM, toM, kmh, includesLength } of limits) {
      if (this.frontM >= toM + (includesLength ? this.view.train.lengthM : 0) + marginM) continue;
      const limitMs = this.cruiseMs(kmh);
      this.slowFor(fromM - marginM, limitMs, limitMs);
    }
  }

  private approach(atM: number, floorMs: number): void {
    this.slowFor(atM - SIGNAL_MARGIN_M * this.rule.habits.caution, 0, floorMs);
  }

  private haltAt({ atM, kmh }: Approach): void {
    const leftM = atM - this.rule.habits.stopsShortM - this.frontM;
    if (leftM <= 0) this.allowedMs = 0;
    else this.approach(atM, Math.min(this.cruiseMs(Math.min(kmh, DRAWING_UP_KMH)), Math.sqrt(2 * GENTLE_MS2 * leftM)));
  }

  speedMs(ceilingKmh: number, lookout: Lookout, guidance: Guidance, heedsSignals: boolean): number {
    this.allowedMs = this.cruiseMs(Math.min(ceilingKmh, this.view.train.maxSpeedKmh));
    this.keepTo(this.page.limits);
    this.keepTo(lookout.limits);
    this.keepTo(guidance.limits);
    if (this.view.stopM !== undefined) this.haltAt({ atM: this.view.stopM, kmh: DRAWING_UP_KMH });
    if (heedsSignals) {
      const { approach, halt } = guidance;
      const signal = lookout.stop === undefined ? undefined : this.view.book.signals[lookout.stop];
      if (approach) this.approach(approach.atM, this.cruiseMs(approach.kmh));
      if (halt) this.haltAt(halt);
      if (signal) this.haltAt({ atM: signal.atM, kmh: DRAWING_UP_KMH });
    }
    return this.allowedMs < LEAST_MOVING_MS ? 0 : this.allowedMs;
  }
}

// The driving rules of ETCS: the speeds and places that the driver takes from the display, beside the line's own.
import { mmSToKmh } from '../../../base/units.js';
import { EtcsFlag, Level, Monitoring, Supervision, type EtcsDisplay } from '../../../generated/etcs.js';
import { Mode } from '../../../generated/frames.js';
import { firstIndex, type Limit } from '../../../railway/route.js';
import type { Habits } from '../../../simulator/driver/habits.js';
import { isAtStop, type Lookout } from '../../../simulator/driver/lookout.js';
import { Guidance, type Procedures } from '../../../simulator/driver/procedures.js';
import type { View } from '../../../simulator/driver/view.js';
import type { Papers, Screen } from './papers.js';
import { NEAR_END_M, Routine, barredBorderM } from './routine.js';

const HALTED: readonly number[] = [Mode.NP, Mode.SB, Mode.TR, Mode.PT, Mode.SF];
/** A release speed has no margin, so the driver keeps this far below it. */
const RELEASE_MARGIN_KMH = 2;
const LEAST_CREEP_KMH = 1.5;
/** He stays this far under a permitted speed that is falling towards a target. */
const FALLING_SHARE = 0.9;
/** A rule of thumb can end far short of a stop, as on a rack. Up to this near it, the driver trusts the display. */
const WALK_UNTIL_M = 70;
const WALK_KMH = 5;
/** He draws right up to a level crossing that is not protected, since the unit lets him over it only from there. */
const AT_CROSSING_M = 8;
/** An authority that ends this near a signal ends there. */
const AT_SIGNAL_M = 60;
/** A driver who has inched towards the end of the authority for this long stops. */
const INCHING_MS = 0.3;
const INCHING_S = 5;
const SAME_END_M = 20;

function walkKmh({ permittedMmS, flags }: EtcsDisplay, toStopMm: number): number {
  const untilM = flags & EtcsFlag.OpenCrossing ? AT_CROSSING_M : WALK_UNTIL_M;
  return toStopMm > untilM * 1000 ? Math.min(WALK_KMH, mmSToKmh(permittedMmS) / 2) : 0;
}

export class Guide implements Procedures {
  readonly guidance = new Guidance();
  readonly routine: Routine;
  private inching = { sinceS: Infinity, towardsM: NaN };
  /** The signal at which the display last put the end of the authority. */
  private endSignal: number | undefined;

  constructor(private readonly view: View, private readonly screen: Screen, private readonly papers: Papers) {
    this.routine = new Routine(view, screen, papers);
  }

  /** Without an authority the display shows nothing of the mode areas ahead, so the driver goes by the route book. */
  private unshownAreas({ limits: onSight }: Lookout): Limit[] {
    const { papers, view: { frontM }, screen: { mode } } = this;
    const firstM = mode === Mode.SR ? frontM : mode === Mode.UN && papers.nextBorder(frontM)?.atM;
    if (typeof firstM !== 'number') return [];
    // An authority makes the start of an area a place to stop at, until its mode is acknowledged.
    return [...papers.modeAreas(), ...onSight].filter(({ toM }) => toM > firstM)
      .map(({ fromM, toM, kmh }) => ({ fromM, toM, kmh: fromM > firstM ? WALK_KMH : kmh, includesLength: false }));
  }

  /** An authority that is extended beyond its signal tells him that the signal has cleared. */
  private findEndSignal(endM: number, lookout: Lookout): void {
    const { signals } = this.view.book;
    const before = this.endSignal;
    const index = firstIndex(signals, ({ atM }) => atM > endM - AT_SIGNAL_M);
    this.endSignal = (signals[index]?.atM ?? Infinity) < endM + AT_SIGNAL_M ? index : undefined;
    if (before !== undefined && index > before && isAtStop(lookout.aspectOf(before))) lookout.assume(before, 'proceed');
  }

  /** In level 1 he draws up to a signal at the release speed, since only its balises can tell that it has cleared. */
  private approachEnd(display: EtcsDisplay, lookout: Lookout): void {
    const { guidance, view, screen, papers } = this;
    const borderM = barredBorderM(view, screen, papers);
    if (borderM !== undefined) guidance.approach = { atM: borderM, kmh: 0 };
    if (display.authorityMm < 0) this.endSignal = undefined;
    if (display.authorityMm < 0 || borderM !== undefined) return;
    const atM = screen.shownAtM + display.authorityMm / 1000;
    this.findEndSignal(atM, lookout);
    const { endSignal } = this;
    const mayDrawUp = endSignal !== undefined && (display.level === Level.L1 || endSignal === lookout.stop);
    const releaseKmh = mayDrawUp ? mmSToKmh(display.releaseMmS) - RELEASE_MARGIN_KMH : 0;
    // A buffer stop has no release speed, so he walks up to its board for as long as the display lets him.
    const isBufferStop = view.book.signals[endSignal ?? -1]?.isBufferStop;
    const kmh = Math.max(releaseKmh, walkKmh(display, isBufferStop ? Infinity : display.authorityMm));
    if (isBufferStop) guidance.halt = papers.bufferBoard(endSignal as number);
    guidance.approach = { atM, kmh: kmh >= LEAST_CREEP_KMH ? kmh : 0 };
  }

  private hasInchedEnough({ approach }: Guidance): boolean {
    const { timeS, speedMs, frontM } = this.view;
    const isInching = approach?.kmh === 0 && Math.abs(speedMs) < INCHING_MS && approach.atM - frontM < NEAR_END_M;
    const isSameEnd = isInching && Math.abs(approach.atM - this.inching.towardsM) < SAME_END_M;
    if (!isSameEnd) this.inching = { sinceS: isInching ? timeS : Infinity, towardsM: isInching ? approach.atM : NaN };
    return timeS - this.inching.sinceS > INCHING_S;
  }

  private follow(display: EtcsDisplay, lookout: Lookout): void {
    const { guidance, screen: { shownAtM }, view: { omitted } } = this;
    // Whoever overlooks signals overlooks the end of the authority too.
    const heedsStops = !omitted.has('release') || !omitted.has('reset');
    if (heedsStops) this.approachEnd(display, lookout);
    const hasTarget = display.targetMmS >= 0;
    const isEnd = hasTarget && display.targetMmS === 0 && display.targetMm === display.authorityMm;
    const fromM = shownAtM + display.targetMm / 1000;
    const kmh = display.targetMmS > 0 ? mmSToKmh(display.targetMmS) : walkKmh(display, display.targetMm);
    const targets = hasTarget && !isEnd ? [{ fromM, toM: fromM, kmh, includesLength: false }] : [];
    guidance.limits = [...this.unshownAreas(lookout), ...targets];
    guidance.isWarned = display.supervision >= Supervision.Warning;
    if (display.supervision === Supervision.Intervention || this.hasInchedEnough(guidance)) guidance.mayMove = false;
    if (display.permittedMmS < 0 || (!heedsStops && (isEnd || display.authorityMm === 0))) return;
    const permittedKmh = mmSToKmh(display.permittedMmS);
    const lowestKmh = mmSToKmh(Math.max(display.targetMmS, isEnd ? display.releaseMmS : 0));
    const isFalling = display.monitoring === Monitoring.Target && display.supervision !== Supervision.Normal;
    guidance.ceilingKmh = Math.min(permittedKmh, Math.max(lowestKmh, permittedKmh * (isFalling ? FALLING_SHARE : 1)));
  }

  operate(lookout: Lookout, { reactionS }: Habits): void {
    const { guidance, routine, screen: { display, mode }, view: { reverser } } = this;
    routine.operate(lookout, reactionS);
    const mayBackOff = mode === Mode.PT && reverser === -1;
    guidance.mayMove = !routine.wantsOverride && (mayBackOff || !HALTED.includes(mode));
    [guidance.ceilingKmh, guidance.limits, guidance.approach, guidance.isWarned] = [Infinity, [], undefined, false];
    guidance.halt = undefined;
    if (display && mode !== Mode.IS) this.follow(display, lookout);
  }
}

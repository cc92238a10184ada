// What a driver makes of the ETCS display: the speeds and places to keep to, beside the line's own.
import { mmSToKmh } from '../../../base/units.js';
import { EtcsFlag, Level, Supervision, type EtcsDisplay } from '../../../generated/etcs.js';
import { Mode } from '../../../generated/frames.js';
import { firstIndex, type Limit, type RouteSignal } from '../../../railway/route.js';
import { decelerationSteps } from '../../../railway/vehicle.js';
import { doubtPerM } from '../../../simulator/driver-doubts.js';
import type { Guidance } from '../../../simulator/system.js';
import type { World } from '../../../simulator/world.js';
import { ON_SIGHT_AT_ONCE_M, type Interlocking } from '../trackside/interlocking.js';
import type { Border, Plan } from '../trackside/plan.js';
import { overlaps } from '../trackside/speed-profile.js';
import type { Dmi } from './dmi.js';

const HALTED: readonly number[] = [Mode.NP, Mode.SB, Mode.TR, Mode.PT, Mode.SF];
const DRIVER_S = 4;
/** The unit expects a train that is speeding up to go on doing so, at up to this, while its brake builds up. */
const LATE_ACCELERATION_MS2 = 0.4;
/** More than both build-up times that the unit assumes of a lambda train in passenger position (A.3.8, A.3.9). */
const LAMBDA_LEAD_S = 10;
const LAMBDA_LEAD_S_PER_M = 0.035;
/** A release speed has no margin, so the driver keeps this far below it. */
const RELEASE_MARGIN_KMH = 2;
const LEAST_CREEP_KMH = 1.5;
const CREEP_KMH = 10;
/** A rule of thumb can end far short of a stop, as on a rack. Up to this near it, the driver trusts the display. */
const WALK_UNTIL_M = 70;
const WALK_KMH = 5;
const DOUBT_PER_M = doubtPerM(5);
const NEARBY_M = 9000;
export const NEAR_END_M = 400;
/** A driver who has inched towards the end of the authority for this long stops. */
const INCHING_MS = 0.3;
const INCHING_S = 5;

function walkKmh({ permittedMmS }: EtcsDisplay, toStopMm: number): number {
  return toStopMm > WALK_UNTIL_M * 1000 ? Math.min(WALK_KMH, mmSToKmh(permittedMmS) / 2) : 0;
}

/** The border to level 2 ahead of a train in UN that has neither an authority for it nor override. */
export function barredBorder(plan: Plan, { flags }: EtcsDisplay): Border | undefined {
  const { route, train, output } = plan.world;
  if (output.mode !== Mode.UN || (flags & (EtcsFlag.AuthorityAhead | EtcsFlag.Override)) !== 0) return undefined;
  const border = plan.nextBorder(route, train.alongM);
  return border?.level === 2 ? border : undefined;
}

export class Guide {
  readonly guidance: Guidance = { mayMove: false, ceilingKmh: 0, limits: [], positionDoubtM: 0, leadS: 0, creepKmh: 0 };
  private readonly world: World;
  private nearby = { atM: NaN, limits: [] as Limit[] };
  private inching = { sinceS: Infinity, towardsM: NaN };

  constructor(
    private readonly plan: Plan, private readonly dmi: Dmi, private readonly interlockingNow: () => Interlocking,
  ) {
    this.world = plan.world;
    const { emergency } = this.world.consist.adhesionBrakes;
    const weakestMs2 = Math.min(...decelerationSteps(emergency).map(({ ms2 }) => ms2));
    const { vehicle, lengthM } = this.world.consist;
    const isLambda = vehicle.etcs.train_data.brake_percent !== undefined;
    this.guidance.leadS = DRIVER_S + (LATE_ACCELERATION_MS2 * emergency.build_up_s) / weakestMs2 +
      (isLambda ? LAMBDA_LEAD_S + LAMBDA_LEAD_S_PER_M * lengthM : 0);
  }

  private nearbyLimits(): Limit[] {
    const { alongM, lengthM } = this.world.train;
    if (!(Math.abs(alongM - this.nearby.atM) < 500)) {
      const range = { fromM: alongM - lengthM - 1000, toM: alongM + NEARBY_M };
      this.nearby = { atM: alongM, limits: this.interlockingNow().speeds.stricterLimits.filter(overlaps(range)) };
    }
    return this.nearby.limits;
  }

  /** Without an authority the display shows nothing of the mode areas ahead, so the driver goes by route knowledge. */
  private unshownAreas(): Limit[] {
    const { plan, world: { route, train, output: { mode: own } } } = this;
    const firstM = own === Mode.SR ? train.alongM : own === Mode.UN && plan.nextBorder(route, train.alongM)?.atM;
    if (typeof firstM !== 'number') return [];
    const values = plan.line.etcs.national_values;
    const nationalKmh = { OS: values.on_sight_kmh, SH: values.shunting_kmh, LS: values.limited_supervision_kmh };
    // An authority makes the start of an area a place to stop at, until its mode is acknowledged.
    return this.interlockingNow().modeAreas({ fromM: firstM, toM: firstM + NEARBY_M })
      .map(({ fromM, toM, mode, kmh = nationalKmh[mode] }) =>
        ({ fromM, toM, kmh: fromM > firstM ? WALK_KMH : kmh, includesLength: false }));
  }

  private approachOf(display: EtcsDisplay): Guidance['approach'] {
    const { route } = this.world;
    const border = barredBorder(this.plan, display);
    if (border) return { atM: border.atM - this.guidance.positionDoubtM, kmh: 0, mustStop: false };
    if (display.authorityMm < 0) return undefined;
    const kmh = mmSToKmh(display.releaseMmS) - RELEASE_MARGIN_KMH;
    const atM = this.dmi.shownAtM + display.authorityMm / 1000;
    const slackM = this.guidance.positionDoubtM + 5;
    const signal = route.signals[firstIndex(route.signals, (one) => one.atM > atM - slackM)];
    const isWorthIt = signal !== undefined && signal.atM < atM + slackM && this.mayCreepTo(signal, display.level);
    const leastKmh = Math.max(isWorthIt ? kmh : 0, walkKmh(display, display.authorityMm));
    return { atM, kmh: leastKmh >= LEAST_CREEP_KMH ? leastKmh : 0, mustStop: false };
  }

  /**
   * In level 1 the balises of a clear signal are worth creeping up to. Any other signal may come to order OS, whose
   * start has no release speed unless the train is so near that OS begins at once.
   */
  private mayCreepTo({ signal, atM }: RouteSignal, level: number): boolean {
    const { world, plan } = this;
    if (world.aspectOf(signal) === 'proceed') return level === Level.L1;
    const referenceM = world.route.sign * (plan.withId(world.output.referenceGroup)?.atM ?? NaN);
    return atM - referenceM < ON_SIGHT_AT_ONCE_M && (level === Level.L1 || this.interlockingNow().isAtStop(signal));
  }

  private hasInchedEnough({ approach }: Guidance): boolean {
    const { timeS, train } = this.world;
    const isInching = approach?.kmh === 0 && train.speedMs < INCHING_MS && approach.atM - train.alongM < NEAR_END_M;
    const isSameEnd = isInching && Math.abs(approach.atM - this.inching.towardsM) < 20;
    if (!isSameEnd) this.inching = { sinceS: isInching ? timeS : Infinity, towardsM: isInching ? approach.atM : NaN };
    return timeS - this.inching.sinceS > INCHING_S;
  }

  update(isStopping: boolean): void {
    const { guidance, dmi: { display, shownAtM }, world: { output, omitted, train } } = this;
    const mayBackOff = output.mode === Mode.PT && train.reverser === -1;
    guidance.mayMove = !isStopping && (mayBackOff || !HALTED.includes(output.mode));
    if (!display || output.mode === Mode.IS) {
      Object.assign(guidance, { ceilingKmh: Infinity, limits: [], approach: undefined, creepKmh: CREEP_KMH });
      return;
    }
    const hasTarget = display.targetMmS >= 0;
    const aheadM = Math.min(this.plan.line.linking.spacing_m, hasTarget ? display.targetMm / 1000 : Infinity);
    guidance.positionDoubtM = (output.frontMaxMm - output.frontMinMm) / 1000 + DOUBT_PER_M * aheadM + 2;
    // Whoever overlooks signals overlooks the end of the authority too.
    const heedsStops = !omitted.has('release') || !omitted.has('reset');
    const approach = heedsStops ? this.approachOf(display) : undefined;
    const isEnd = hasTarget && display.targetMmS === 0 && display.targetMm === display.authorityMm;
    const fromM = shownAtM + display.targetMm / 1000;
    const kmh = display.targetMmS > 0 ? mmSToKmh(display.targetMmS) : walkKmh(display, display.targetMm);
    const target = { fromM, toM: fromM + 1, kmh, includesLength: false };
    guidance.limits = [...this.nearbyLimits(), ...this.unshownAreas(), ...(hasTarget && !isEnd ? [target] : [])];
    guidance.approach = approach;
    if (display.supervision === Supervision.Intervention || this.hasInchedEnough(guidance)) guidance.mayMove = false;
    guidance.creepKmh = Math.min(approach?.kmh ?? CREEP_KMH, 2 * CREEP_KMH);
    const isFree = display.permittedMmS < 0 || (!heedsStops && (isEnd || display.authorityMm === 0));
    guidance.ceilingKmh = isFree ? Infinity : mmSToKmh(display.permittedMmS);
  }
}

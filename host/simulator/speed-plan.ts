// How fast a driver who knows the line dares to go. A generous rule of thumb, not the firmware's curves.
import { kmhToMs } from '../base/units.js';
import type { Consist } from '../railway/consist.js';
import { unseenGainMs } from '../railway/measuring.js';
import {
  aspectLimit, firstIndex, limitsFor, longestRouteM, type Limit, type Route, type RouteSignal, type Slope,
} from '../railway/route.js';
import { decelerationSteps, type Brakes } from '../railway/vehicle.js';
import { CRUISE_SHARE } from './driver-doubts.js';
import type { Guidance } from './system.js';
import type { World } from './world.js';

const SIGHT_M = 8000;
const STOP_SHORT_M = 10;
/** The unit may take the train to be this much faster than it is. */
const SPEED_DOUBT = 1.05;
/** Telegrams may round a gradient this far down. */
const GRADIENT_DOUBT_PERMILLE = 3;
const LONGEST_STAND_OFF_M = 1000;
const TOP_INCHING_MS = 2;
/** Below this the driver stops, or a train would close in on its stop for ever. */
const LEAST_MOVING_MS = 0.1;
const LEAST_DECELERATION_MS2 = 0.01;

export interface Temperament {
  /** Share of the brake's margin over gravity that the driver plans with. */
  brakeShare: number;
  /** Share of the delays and doubts that the driver allows for. */
  caution: number;
  heedsSignals: boolean;
}

export const CAREFUL: Temperament = { brakeShare: 0.8, caution: 1, heedsSignals: true };

/** The worst of the slopes between the train and a target. */
interface Outlook { decelerationMs2: number; descentMs2: number }

function weakestMs2({ emergency, service }: Brakes, topKmh: number): number {
  const steps = [...decelerationSteps(emergency), ...decelerationSteps(service)];
  return Math.min(...steps.filter(({ from_kmh }) => from_kmh <= topKmh * 1.15).map(({ ms2 }) => ms2));
}

export class SpeedPlan {
  private readonly limits: Limit[];
  private readonly outlooks: Outlook[];
  private readonly buildUpS: number;
  private readonly longestLimitM: number;
  private readonly longestRouteM: number;
  private readonly oneBuildUpS: number;
  /** What the unit must assume that a slow train has gained between two pulses. */
  private readonly unseenMs: number;
  private readonly tractionGainMs: number;
  private allowedMs = 0;
  /** The width of the unit's confidence interval now. */
  private intervalM = 0;

  constructor(
    private readonly route: Route, private readonly consist: Consist, private readonly temperament: Temperament,
  ) {
    const { vehicle, adhesionBrakes, rackBrakes, maxSpeedKmh } = consist;
    this.limits = limitsFor(route, vehicle);
    this.longestLimitM = [...route.racks, ...route.temporaryLimits]
      .reduce((most, { fromM, toM }) => Math.max(most, toM - fromM), 0);
    const brakingMs2 = { adhesion: weakestMs2(adhesionBrakes, maxSpeedKmh), rack: weakestMs2(rackBrakes, 40) };
    const gravityMs2 = 9.81 / 1000 / (1 + (vehicle.rotating_mass_percent ?? 2) / 100);
    this.outlooks = route.slopes.map(({ permille, isRack }) => {
      const descentMs2 = Math.max(0, GRADIENT_DOUBT_PERMILLE - permille) * gravityMs2;
      const marginMs2 = Math.max(LEAST_DECELERATION_MS2, brakingMs2[isRack ? 'rack' : 'adhesion'] - descentMs2);
      return { decelerationMs2: marginMs2 * temperament.brakeShare, descentMs2 };
    });
    const longest = (brake: keyof Brakes): number =>
      Math.max(adhesionBrakes[brake].build_up_s, rackBrakes[brake].build_up_s);
    this.buildUpS = longest('emergency') + longest('service') + vehicle.traction.cut_off_s + vehicle.cycle_ms / 200;
    this.oneBuildUpS = Math.max(longest('emergency'), longest('service'), vehicle.traction.cut_off_s)
      + vehicle.cycle_ms / 200;
    this.unseenMs = unseenGainMs(vehicle) * temperament.caution;
    const { acceleration_ms2: tractionMs2, cut_off_s: cutOffS } = vehicle.traction;
    this.tractionGainMs = tractionMs2 * Math.max(0.4, cutOffS + vehicle.cycle_ms / 400);
    this.longestRouteM = longestRouteM(route);
  }

  /** Lowers the allowed speed to what still lets the train slow to `targetMs` within `distanceM`. */
  private slowFor(frontM: number, distanceM: number, targetMs: number, floorMs: number, guidance: Guidance): void {
    if (floorMs >= this.allowedMs) return;
    const { caution } = this.temperament;
    const { slopes } = this.route;
    const rearM = frontM - this.consist.lengthM - guidance.positionDoubtM;
    let decelerationMs2 = Infinity;
    let descentMs2 = 0;
    for (let index = firstIndex(slopes, ({ toM }) => toM > rearM); index < slopes.length; index++) {
      if ((slopes[index] as Slope).fromM > frontM + Math.max(0, distanceM) + guidance.positionDoubtM) break;
      const outlook = this.outlooks[index] as Outlook;
      decelerationMs2 = Math.min(decelerationMs2, outlook.decelerationMs2);
      descentMs2 = Math.max(descentMs2, outlook.descentMs2);
    }
    // Solves ((k v + gain)² - target²) / 2a + (k v + gain) × lead = distance for v.
    const leadS = (this.buildUpS + guidance.leadS + 1) * caution;
    const gainMs = (descentMs2 * this.buildUpS + this.tractionGainMs) * caution;
    const roomM = distanceM - guidance.positionDoubtM * caution;
    const slackMs = decelerationMs2 * leadS;
    const peakMs = Math.sqrt(Math.max(0, slackMs ** 2 + targetMs ** 2 + 2 * decelerationMs2 * roomM)) - slackMs;
    const inchingMs = targetMs === 0 ? this.inchingMs(distanceM, decelerationMs2, descentMs2, guidance) : 0;
    const plannedMs = (peakMs - gainMs) / SPEED_DOUBT;
    this.allowedMs = Math.min(this.allowedMs, Math.max(floorMs, inchingMs, this.easedMs(plannedMs)));
  }

  /** A curve that allows no more than the unit assumes of a crawling train allows no movement. */
  private easedMs(speedMs: number): number {
    return Math.min(speedMs, 2 * (speedMs - this.unseenMs));
  }

  /** On a descent the rule of thumb ends far short of a stop. The rest is run slowly, with one build-up. */
  private inchingMs(distanceM: number, decelerationMs2: number, descentMs2: number, guidance: Guidance): number {
    const { traction, cycle_ms: cycleMs } = this.consist.vehicle;
    const gainMs = descentMs2 * this.oneBuildUpS + traction.acceleration_ms2 * (traction.cut_off_s + cycleMs / 200);
    const leadS = this.buildUpS + guidance.leadS + 1;
    // Solves (v + gain)² / 2a + (v + gain) × build-up + v × lead = room for v.
    const roomM = distanceM - Math.min(this.intervalM + 1, guidance.positionDoubtM) + gainMs * leadS;
    const slackMs = decelerationMs2 * (this.oneBuildUpS + leadS);
    const peakMs = Math.sqrt(Math.max(0, slackMs ** 2 + 2 * decelerationMs2 * roomM)) - slackMs;
    return Math.min(TOP_INCHING_MS, this.easedMs((peakMs - gainMs) / SPEED_DOUBT));
  }

  private keepTo(limit: Limit, frontM: number, guidance: Guidance): void {
    const endM = limit.toM + (limit.includesLength ? this.consist.lengthM : 0) + guidance.positionDoubtM;
    if (frontM >= endM) return;
    const cruiseMs = kmhToMs(limit.kmh) * CRUISE_SHARE;
    if (frontM >= limit.fromM) this.allowedMs = Math.min(this.allowedMs, cruiseMs);
    else this.slowFor(frontM, limit.fromM - frontM, cruiseMs, cruiseMs, guidance);
  }

  private keepToLimits(frontM: number, guidance: Guidance): void {
    const behindM = frontM - this.consist.lengthM - guidance.positionDoubtM;
    const { speedLimits } = this.route;
    const lineLimitFromM = speedLimits[firstIndex(speedLimits, ({ toM }) => toM > behindM)]?.fromM ?? behindM;
    const earliestM = Math.min(lineLimitFromM, behindM - this.longestLimitM);
    for (let index = firstIndex(this.limits, ({ fromM }) => fromM >= earliestM); index < this.limits.length; index++) {
      const limit = this.limits[index] as Limit;
      if (limit.fromM > frontM + SIGHT_M) break;
      this.keepTo(limit, frontM, guidance);
    }
    for (const limit of guidance.limits) this.keepTo(limit, frontM, guidance);
  }

  private stopAt(atM: number, frontM: number, guidance: Guidance): void {
    const distanceM = atM - STOP_SHORT_M - frontM;
    const creepMs = Math.min(kmhToMs(guidance.creepKmh) * CRUISE_SHARE, Math.sqrt(Math.max(0, distanceM) * 0.2));
    this.slowFor(frontM, distanceM, 0, distanceM < 0.5 ? 0 : creepMs, guidance);
  }

  private obeySignals(world: World, frontM: number, guidance: Guidance): void {
    const { signals } = this.route;
    // The aspects of signals that the train has passed may still limit its speed.
    const rearM = frontM - this.consist.lengthM - guidance.positionDoubtM;
    const first = Math.max(0, firstIndex(signals, ({ atM }) => atM > rearM - this.longestRouteM) - 1);
    for (let index = first; index < signals.length; index++) {
      const { signal, atM } = signals[index] as RouteSignal;
      if (atM > frontM + SIGHT_M) return;
      const aspect = world.aspectOf(signal);
      const limit = aspectLimit(this.route, index, aspect);
      if (limit) this.keepTo(limit, frontM, guidance);
      if ((aspect === 'stop' || aspect === 'dark') && atM >= frontM && this.temperament.heedsSignals) {
        this.stopAt(atM, frontM, guidance);
        return;
      }
    }
  }

  /** How far before `atM` the driver may come to rest, if the unit has no approach speed there. */
  standOffM(atM: number, guidance: Guidance): number {
    this.intervalM = guidance.positionDoubtM;
    for (let distanceM = LONGEST_STAND_OFF_M; distanceM > 0; distanceM -= STOP_SHORT_M) {
      this.allowedMs = TOP_INCHING_MS;
      this.slowFor(atM - STOP_SHORT_M - distanceM, distanceM, 0, 0, guidance);
      if (this.allowedMs < LEAST_MOVING_MS) return distanceM + 2 * STOP_SHORT_M;
    }
    return 2 * STOP_SHORT_M;
  }

  speedMs(world: World, guidance: Guidance, ruleKmh = Infinity): number {
    const frontM = world.train.alongM;
    const ceilingKmh = Math.min(this.consist.maxSpeedKmh, guidance.ceilingKmh, ruleKmh, world.radioLimitKmh);
    this.allowedMs = kmhToMs(ceilingKmh) * CRUISE_SHARE;
    this.intervalM = (world.output.frontMaxMm - world.output.frontMinMm) / 1000;
    this.obeySignals(world, frontM, guidance);
    this.keepToLimits(frontM, guidance);
    const approach = this.temperament.heedsSignals ? guidance.approach : undefined;
    if (approach?.mustStop) this.stopAt(approach.atM, frontM, guidance);
    else if (approach) this.slowFor(frontM, approach.atM - frontM, 0, kmhToMs(approach.kmh) * CRUISE_SHARE, guidance);
    return this.allowedMs < LEAST_MOVING_MS ? 0 : this.allowedMs;
  }
}

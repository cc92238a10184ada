// What a driver who knows ZBMS keeps to: the limit of the mode, and what the last telegram told the unit.
import { msToKmh } from '../../../base/units.js';
import { Lamp, Mode } from '../../../generated/frames.js';
import type { Signal } from '../../../railway/line.js';
import { firstIndex, type Limit, type Route } from '../../../railway/route.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { doubtPerM } from '../../../simulator/driver-doubts.js';
import { CAREFUL, SpeedPlan } from '../../../simulator/speed-plan.js';
import type { Guidance } from '../../../simulator/system.js';
import type { World } from '../../../simulator/world.js';
import { MAX_SPEED_KMH } from '../model/keys.js';
import { isAtStop, type LineData } from '../trackside/line-data.js';
import { hasLoop } from '../trackside/orders.js';
import { LOOP_LEAD_M, RACK_GROUP_M, SIGNAL_RANGE_M, type Plan } from '../trackside/plan.js';
import { RackMemory } from './rack-memory.js';

const MOVING_MODES: readonly number[] = [Mode.FS, Mode.SR, Mode.UN, Mode.SH, Mode.NL, Mode.IS];
const CREEP_KMH = 10;
const WALKING_KMH = 2;
/** How far short of a stop the driver waits. */
const WAITING_M = 10;
/** An antenna this close to a balise may already have read it. */
const BALISE_RANGE_M = 1;
export const DOUBT_PER_M = doubtPerM(2);

/** Before the unit has said anything. */
export function usualGuidance(plan: Plan, { vehicle } = plan.consist): Guidance {
  const linked = plan.groups.filter((group) => plan.isLinked(group));
  const longestGapM = linked.reduce((most, { atM }, index) => {
    const beforeM = linked[index - 1]?.atM ?? atM;
    return plan.equipmentAt((beforeM + atM) / 2) === 'continuous' ? Math.max(most, atM - beforeM) : most;
  }, plan.line.balises ? plan.line.length_m - (linked.at(-1)?.atM ?? 0) : plan.line.linking.spacing_m);
  const toleranceM = linked.reduce((most, group) => Math.max(most, plan.toleranceM(group)), 0);
  return {
    mayMove: false, ceilingKmh: 0, limits: [], creepKmh: CREEP_KMH,
    positionDoubtM: longestGapM * DOUBT_PER_M + 2 * toleranceM + 3, leadS: vehicle.zbms.lead_s.warning,
  };
}

export class Guide {
  readonly guidance: Guidance;
  private data: LineData | undefined;
  /** The antenna is over the group that gives these. Their stop holds even if the signal clears meanwhile. */
  expected: LineData | undefined;
  private coming: LineData | undefined;
  /** Where the next group begins, if it gives a stop that would allow no movement at its end. */
  private tooLateFromM = -Infinity;
  private toldLimits: Limit[] = [];
  private readonly usualDoubtM: number;
  /** Above any target's speed, the service curve lies before the emergency curve even below the approach speed. */
  private lowestTargetKmh = Infinity;
  private isReleasedManually = false;
  /** A group has failed, so the authority may run out before the next one. */
  private isOverdue = false;
  /** The signal at stop that tripped the train. The driver waits for it to clear, or for the scenario's orders. */
  trippedBy: Signal | undefined;
  /** SR began over the group that ends a loop. The unit cannot read it whole, and will miss the loop beyond it. */
  private willMissLoop = false;
  private ceilingMode: number = Mode.NP;
  private readonly rack: RackMemory;
  private readonly standingLimits: Record<1 | -1, Limit[]>;

  constructor(private readonly world: World, private readonly plan: Plan) {
    this.standingLimits = { [1]: this.limitsOfPoints(plan.routes.up), [-1]: this.limitsOfPoints(plan.routes.down) };
    this.rack = new RackMemory(world);
    this.guidance = usualGuidance(plan, world.consist);
    this.guidance.limits = this.standingLimits[world.train.facing];
    this.usualDoubtM = this.guidance.positionDoubtM;
  }

  /** Speed checks, and racks that the unit supervises without line data. */
  private limitsOfPoints(route: Route): Limit[] {
    const { line } = this.plan;
    const { zbms } = this.world.consist.vehicle;
    const checks = line.speed_checks.filter(({ direction }) => direction === route.direction).map(({ at_m, kmh }) => {
      const rows = zbms.magnet_table.flatMap((rule) => (rule.kmh !== undefined && rule.kmh <= kmh ? [rule.kmh] : []));
      const checkedKmh = this.plan.equipmentAt(at_m) === 'magnets' ? Math.max(...rows) : kmh;
      const atM = route.sign * at_m;
      return { fromM: atM - 20, toM: atM + 20, kmh: checkedKmh - 0.5, includesLength: false };
    });
    const racks = route.racks.map(({ fromM, toM, isDownhill }) => ({
      fromM: fromM - RACK_GROUP_M - 25,
      toM: toM + RACK_GROUP_M + 40,
      kmh: zbms.rack_fallback_kmh[isDownhill ? 'downhill' : 'uphill'],
      includesLength: true,
    })).filter(({ fromM, toM }) => line.point_sections.some(({ from_m, to_m }) => {
      const ends = [route.sign * from_m, route.sign * to_m];
      return Math.min(...ends) < toM + this.world.consist.lengthM && Math.max(...ends) > fromM;
    }));
    return [...checks, ...racks];
  }

  /** The driver knows the line, and so also the limits that the next group will give. */
  foresee(data: LineData | undefined): void {
    if (data === this.coming) return;
    this.coming = data;
    this.tooLateFromM = (data && this.entryIfTooLateM(data)) ?? -Infinity;
    this.gatherLimits();
  }

  private entryIfTooLateM({ stop, originM }: LineData): number | undefined {
    if (stop?.approachKmh !== 0) return undefined;
    const { route, consist } = this.world;
    const restsAtM = stop.endM - new SpeedPlan(route, consist, CAREFUL).standOffM(stop.endM, this.guidance);
    const behindM = antennaToFrontM(consist.vehicle, route.sign === 1 ? 'a' : 'b');
    return this.plan.passings[route.direction]
      .find((passing) => passing.originM === originM && passing.exitM + behindM > restsAtM)?.entryM;
  }

  private gatherLimits(): void {
    const { train, consist: { vehicle } } = this.world;
    const coming = this.coming?.driverLimits(vehicle.train_category) ?? [];
    this.guidance.limits = [...this.standingLimits[train.facing], ...this.toldLimits, ...coming];
  }

  /** 8.3: in point supervision, a group without line data leaves the curve to a signal as it is. */
  learnFromGroup(data: LineData | undefined): void {
    if (data || this.ceilingMode !== Mode.UN) this.learn(data);
  }

  /** The unit has taken these line data, or has dropped its own. */
  learn(data: LineData | undefined): void {
    const { train, consist } = this.world;
    const underTrain = data ? this.toldLimits
      .filter((limit) => limit.fromM < data.originM && limit.toM > train.alongM - consist.lengthM - 100)
      .map((limit) => ({ ...limit, toM: Math.min(limit.toM, data.originM) })) : [];
    this.data = data;
    this.lowestTargetKmh = data?.stop ? data.lowestTargetKmh() : Infinity;
    this.isOverdue = false;
    this.isReleasedManually = false;
    this.toldLimits = [...underTrain, ...(data?.driverLimits(consist.vehicle.train_category) ?? [])];
    this.gatherLimits();
  }

  noteManualRelease(): void {
    this.isReleasedManually = true;
  }

  noteFault(): void {
    this.isOverdue = true;
  }

  noteTrip(): void {
    const { route: { signals }, train: { alongM } } = this.world;
    this.trippedBy = signals[firstIndex(signals, ({ atM }) => atM > alongM + SIGNAL_RANGE_M) - 1]?.signal;
  }

  get isSignalClear(): boolean {
    const signal = this.data?.stop?.signal;
    return signal !== undefined && !isAtStop(this.world.aspectOf(signal));
  }

  /** The release speed holds from the moment of the release, so a faster train must not ask for it. */
  get wantsManualRelease(): boolean {
    return this.isSignalClear && msToKmh(this.world.train.speedMs) < (this.data?.stop?.releaseKmh ?? 0);
  }

  private modeCeilingKmh(mode: number, display: string): number {
    const { zbms } = this.world.consist.vehicle;
    const isUnsureOfRack = this.rack.isUnsure() && !this.data;
    const fallbackKmh = this.world.train.isOnRack || isUnsureOfRack ? zbms.rack_fallback_kmh.downhill : Infinity;
    const reducedKmh = Math.min(zbms.reduced_kmh, zbms.after_shunting_kmh, fallbackKmh);
    if (display === '...0') return 0;
    if (display.trim() === 'r' && this.willMissLoop) return Math.min(reducedKmh, zbms.no_loop_kmh);
    if (/^(r|П|\.\.)\s*\d+$/.test(display)) return Number(/\d+/.exec(display));
    // A code hides the limit for a while.
    if (display.startsWith('E') && mode === this.ceilingMode) return this.guidance.ceilingKmh;
    if (mode === Mode.SR) return reducedKmh;
    if (mode === Mode.SH) return Math.min(reducedKmh, zbms.shunting.station_kmh);
    if (isUnsureOfRack) return fallbackKmh;
    return this.isReleasedManually ? (this.data?.stop?.releaseKmh ?? 0) : MAX_SPEED_KMH;
  }

  update(display: string): void {
    const { guidance, world: { output: { mode, lamps, frontMinMm, frontMaxMm }, train } } = this;
    const isRunOut = mode === Mode.UN && this.data !== undefined
      && train.alongM > this.data.endM + guidance.positionDoubtM + 20;
    if (isRunOut || (mode !== this.ceilingMode && mode !== Mode.FS && mode !== Mode.UN)) this.learn(undefined);
    if (mode !== this.ceilingMode) this.willMissLoop = mode === Mode.SR && this.isOverEndOfLoop();
    guidance.mayMove = MOVING_MODES.includes(mode) && (lamps & Lamp.EmergencyBrake) === 0;
    guidance.ceilingKmh = this.modeCeilingKmh(mode, display);
    this.ceilingMode = mode;
    guidance.positionDoubtM = Math.max(this.usualDoubtM, this.data ? (frontMaxMm - frontMinMm) / 1000 + 3 : 0);
    guidance.creepKmh = Math.min(CREEP_KMH, this.data?.stop?.approachKmh ?? CREEP_KMH);
    guidance.approach = this.approach(display);
  }

  private get antennaM(): number {
    const { route: { sign }, train } = this.world;
    return sign === 1 ? train.antennaAM : -train.antennaBM;
  }

  private isOverEndOfLoop(): boolean {
    return this.world.route.signals.filter(hasLoop).some((signal) => {
      const { entryM = signal.atM, exitM = signal.atM } = this.plan.passingAtSignal(signal) ?? {};
      return this.antennaM > entryM - BALISE_RANGE_M && this.antennaM < exitM + BALISE_RANGE_M;
    });
  }

  /** 18.3.2: without line data, a train that runs onto a loop at stop is braked. */
  private approachToLoop(): Guidance['approach'] {
    const { route: { signals }, train: { alongM } } = this.world;
    const next = signals[firstIndex(signals, ({ atM }) => atM > alongM)];
    if (!next || !hasLoop(next) || !isAtStop(this.world.aspectOf(next.signal))) return undefined;
    const atM = next.atM - next.signal.release_zone_m - LOOP_LEAD_M;
    return this.antennaM < atM ? { atM, kmh: 0, mustStop: true } : undefined;
  }

  /** A shared group can lie well before its signal, and a train that waits on it has already been told stop. */
  private entryM(signal: Signal): number {
    const routeSignal = this.world.route.signals.find((other) => other.signal === signal);
    return (routeSignal && this.plan.passingAtSignal(routeSignal)?.entryM) ?? Infinity;
  }

  private approach(display: string): Guidance['approach'] {
    const { data, trippedBy, world } = this;
    if (trippedBy && isAtStop(world.aspectOf(trippedBy))) return { atM: world.train.alongM, kmh: 0, mustStop: true };
    this.trippedBy = undefined;
    const [stop, expected] = [data?.stop, this.expected?.stop];
    if (expected && expected.endM < (stop?.endM ?? Infinity)) {
      return { atM: expected.endM, kmh: Math.max(expected.approachKmh, WALKING_KMH), mustStop: false };
    }
    if (stop) {
      const entryM = this.entryM(stop.signal);
      if (entryM < stop.endM - WAITING_M && !this.isSignalClear) {
        return { atM: entryM + WAITING_M, kmh: 0, mustStop: true };
      }
      const kmh = this.isReleasedManually ? stop.releaseKmh : Math.min(stop.approachKmh, this.lowestTargetKmh);
      const awaitsLoop =
        stop.signal.release === 'loop-after-stop' && display !== '..10' && this.ceilingMode === Mode.FS;
      return { atM: stop.endM, kmh, mustStop: awaitsLoop || kmh === 0 };
    }
    const missesLoop = this.guidance.ceilingKmh <= this.world.consist.vehicle.zbms.no_loop_kmh;
    const beforeLoop = this.ceilingMode === Mode.SR && missesLoop ? this.approachToLoop() : undefined;
    if (this.ceilingMode === Mode.SR && this.antennaM < this.tooLateFromM) {
      return { atM: Math.min(this.tooLateFromM, beforeLoop?.atM ?? Infinity), kmh: 0, mustStop: true };
    }
    if (this.ceilingMode === Mode.SR && missesLoop) return beforeLoop;
    const mayRunOut = data && (data.isCutShort || (this.isOverdue && !data.leavesLine));
    return mayRunOut ? { atM: data.endM, kmh: 0, mustStop: false } : undefined;
  }
}

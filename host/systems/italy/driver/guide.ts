// What a driver who knows SCMT or SSC keeps to: the limit of the mode and the code, and what the points tell the unit.
import { Contact, Lamp, Mode } from '../../../generated/frames.js';
import { LimitKind } from '../../../generated/italy.js';
import type { Limit } from '../../../railway/route.js';
import { doubtPerM } from '../../../simulator/driver-doubts.js';
import type { Guidance } from '../../../simulator/system.js';
import type { RunEvent, World } from '../../../simulator/world.js';
import type { CodeName } from '../model/keys.js';
import type { Plan } from '../trackside/plan.js';
import { supervisedKmh, type PointData, type PointLimit } from '../trackside/point-data.js';

const MOVING_MODES: readonly number[] = [Mode.FS, Mode.SR, Mode.OS, Mode.UN, Mode.NL, Mode.IS];
const DOUBT_PER_M = doubtPerM(2);
const CREEP_KMH = 10;
const CODE_LAMPS = [
  [Lamp.CodeAbsent, 'none'], [Lamp.Code75, '75'], [Lamp.Code120, '120'], [Lamp.Code180, '180'], [Lamp.Code270, '270'],
] as const;

/** The code that the lamps show; none while RSC is off. */
export function shownCode(lamps: number): CodeName | undefined {
  const base = CODE_LAMPS.find(([lamp]) => lamps & lamp)?.[1];
  return base && (`${base}${lamps & Lamp.CodeStar ? '*' : lamps & Lamp.CodeDoubleStar ? '**' : ''}` as CodeName);
}

export class Guide {
  readonly guidance: Guidance;
  isBanked: boolean;
  /** How the protection was last excluded or failed, as the event's reason. It counts while the mode is UN. */
  exclusion: string | undefined;
  private told: PointData | undefined;
  private passedLimits: PointLimit[] = [];
  private coming: PointData | undefined;
  private approach: Guidance['approach'];
  private isStale = true;

  constructor(private readonly world: World) {
    const { scenario: { line, train_data }, consist: { vehicle: { italy } } } = world;
    this.isBanked = train_data.banked && world.scenario.system === 'scmt';
    this.guidance = {
      mayMove: false, ceilingKmh: 0, limits: [], creepKmh: CREEP_KMH,
      positionDoubtM: line.italy.point_spacing_m * DOUBT_PER_M + 7, leadS: italy.warning_lead_s,
    };
  }

  /** The unit has taken this point's data, or has dropped its own. */
  learn(data: PointData | undefined): void {
    const { train, consist } = this.world;
    const isKept = ({ kind, fromM, toM }: PointLimit): boolean =>
      kind >= LimitKind.Route &&
      fromM < (data?.point.originM ?? -Infinity) &&
      toM > train.alongM - consist.lengthM - 100;
    this.passedLimits = [...this.passedLimits, ...(this.told?.limits ?? [])].filter(isKept);
    this.told = data;
    this.isStale = true;
  }

  watch({ event, reason, mode }: RunEvent): void {
    if (reason === 'banking-ended') this.isBanked = false;
    if (['signal-excluded', 'stretch-excluded', 'function-failed'].includes(reason)) this.exclusion = reason;
    if (event !== 'mode') return;
    if (mode !== 'UN') this.exclusion = undefined;
    if (!['FS', 'SR', 'OS'].includes(mode) && reason !== 'point-lost') this.learn(undefined);
  }

  /** The driver knows the line, and so also what the next point will say. */
  private gatherLimits(plan: Plan): Limit[] {
    const limits = [...this.passedLimits, ...(this.told?.limits ?? []), ...(this.coming?.limits ?? [])];
    const unfitted = plan.lineEnds.map(({ originM, index }) => ({
      fromM: originM,
      toM: plan.points[index + 1]?.originM ?? Infinity,
      kmh: plan.consist.vehicle.italy.unfitted_kmh,
      includesLength: false,
    }));
    return [...limits.map((limit) => ({ ...limit, kmh: Math.floor(2 * supervisedKmh(limit, plan)) / 2 })), ...unfitted];
  }

  private ceilingKmh(): number {
    const { output: { mode, lamps }, consist: { vehicle: { italy }, brakeModelIndex } } = this.world;
    const code = shownCode(lamps);
    const isOnSight = mode === Mode.SR || mode === Mode.OS || this.exclusion === 'signal-excluded';
    return Math.min(
      italy.brake_limit_kmh[brakeModelIndex] ?? Infinity,
      this.isBanked ? italy.banked_kmh : Infinity,
      code ? italy.code_kmh[code] : Infinity,
      isOnSight ? italy.on_sight_kmh : Infinity,
      mode === Mode.UN && !(lamps & Lamp.Excluded) ? italy.unfitted_kmh : Infinity,
    );
  }

  /** `coming` is what the next point would say now. */
  update(plan: Plan, coming: PointData | undefined): void {
    const { guidance, world: { output: { mode, lamps }, cabs } } = this;
    if (this.isStale || coming !== this.coming) {
      this.isStale = false;
      this.coming = coming;
      guidance.limits = this.gatherLimits(plan);
      const stop = this.told?.stop?.signal;
      this.approach = stop && { atM: stop.atM, kmh: plan.overlaps.approachKmh(stop), mustStop: false };
      guidance.creepKmh = Math.min(CREEP_KMH, this.approach?.kmh ?? Infinity);
    }
    guidance.approach = this.approach;
    guidance.mayMove = MOVING_MODES.includes(mode) && !(lamps & Lamp.EmergencyBrake);
    guidance.ceilingKmh = this.ceilingKmh();
    guidance.isExcluded = this.exclusion !== undefined && !cabs.isClosed(Contact.ProtectionFailed);
  }
}

// The parts of a group's packet 44 beside its line data: aspect, orders, loop announcements and the link.
import { Regime } from '../../../generated/zbms.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import { voltage } from '../../../railway/fields.js';
import { firstIndex, spansWithin, type Rack, type Route, type RouteSignal } from '../../../railway/route.js';
import { warningM } from '../model/keys.js';
import { signalKind } from '../model/signal-kind.js';
import { isAtStop, speedCode, type AspectOf } from './line-data.js';
import { RACK_GROUP_M, RESTRICTION_WARNING_M, type Equipment } from './groups.js';
import { LOOP_LEAD_M, type Passing, type Plan } from './plan.js';
import { stopAt } from './signals.js';

export const ASPECT_CODES = { none: 0, stop: 1, proceed: 2, warning: 3 };
const AREA_CODES: Record<Equipment, number> = { continuous: 1, magnets: 2, balises: 2, nothing: 3 };
const KIND_CODES = { entry: 1, exit: 2, block: 3 };
const SWITCH_CODES = { 'pulse-1': 0, 'on-2': 1, 'off-2': 2 };
const ANY_GROUP = 16_383;
/** A group speaks for the track this far beyond it, since it cannot lie exactly on a border. */
const LOOK_AHEAD_M = 20;
const LONGEST_M = 32_767;
const LONGEST_SWITCH_M = 4095;
export const MOST_SWITCHES = 7;

export const hasLoop = ({ signal }: RouteSignal): boolean => signal.release?.startsWith('loop') ?? false;

/** The unit otherwise takes a rack that falls to climb on the way back. */
export const fallsBothWays = ({ slopes }: Route, { fromM, toM, isDownhill }: Rack): boolean =>
  isDownhill && spansWithin(slopes, fromM, toM).some(({ permille }) => permille > 0);

/** One group, for trains in one direction. */
export class Orders {
  readonly equipment: Equipment;
  /** The first signal that this group does not serve itself. */
  readonly nextSignal: number;
  readonly ownSignals: RouteSignal[];

  constructor(private readonly plan: Plan, private readonly route: Route, private readonly passing: Passing) {
    this.equipment = plan.equipmentAt(route.sign * (passing.exitM + LOOK_AHEAD_M));
    const near = firstIndex(route.signals, ({ atM }) => atM >= passing.entryM - LOOK_AHEAD_M);
    const nearby = route.signals.slice(
      near,
      firstIndex(route.signals, ({ atM }) => atM > passing.exitM + LOOK_AHEAD_M),
    );
    this.ownSignals = nearby.filter(({ signal }) => passing.group.signals.includes(signal));
    this.nextSignal =
      near + nearby.findLastIndex((signal) => this.ownSignals.includes(signal) || signal.atM < passing.entryM) + 1;
  }

  /** True if this is the last group of type 1 that a train has passed by `atM`. */
  private isLastBefore(atM: number): boolean {
    const { plan, route, passing } = this;
    const next = plan.nextPassing(route, passing, (other) => plan.typeOf(route, other) === 'basic');
    // A siding or a branch can end before the place.
    const endM = route.sign * route.endM;
    if (atM > route.endM + LOOK_AHEAD_M && endM > 0 && endM < plan.line.length_m) return false;
    return passing.exitM <= atM && (next === undefined || next.exitM > atM);
  }

  private isAt(atM: number): boolean {
    return this.isLastBefore(atM + LOOK_AHEAD_M / 2);
  }

  aspectCode(aspectOf: AspectOf): number {
    if (this.ownSignals.some(({ signal }) => isAtStop(aspectOf(signal)))) return ASPECT_CODES.stop;
    const warns = this.route.signals.slice(this.nextSignal, this.nextSignal + 3).some(({ signal, atM }) =>
      this.plan.equipmentAt(signal.at_m) === 'balises' && this.isAt(atM - warningM(signal)) &&
        aspectOf(signal) !== 'proceed');
    if (warns) return ASPECT_CODES.warning;
    return this.ownSignals.length > 0 ? ASPECT_CODES.proceed : ASPECT_CODES.none;
  }

  private get racks(): Rack[] {
    return spansWithin(this.route.racks, this.passing.entryM, this.passing.exitM + RACK_GROUP_M + LOOK_AHEAD_M);
  }

  private regime(): number {
    const { racks } = this;
    if (racks.length === 0) return Regime.Adhesion;
    return racks.some(({ isDownhill }) => isDownhill) ? Regime.RackDownhill : Regime.RackUphill;
  }

  /** What only version 2 of the payload can say. The kind of a signal matters only while it is at stop (18.10). */
  additions(aspectOf: AspectOf): Fields {
    const { route } = this;
    const stop = this.ownSignals.findLast(({ signal }) => isAtStop(aspectOf(signal)));
    return {
      ...(stop && { M_SIGNALKIND: KIND_CODES[signalKind(route, route.signals.indexOf(stop))] }),
      ...(this.racks.some((rack) => fallsBothWays(route, rack)) && { Q_RACKFALLSBOTHWAYS: 1 }),
    };
  }

  /** 6.2.6, 18.9 */
  private stopsShunting(aspectOf: AspectOf): boolean {
    const { plan: { line: { shunting_limits: limits = [] } }, route } = this;
    return this.ownSignals.some(({ signal }) =>
      signal.stop_if_shunting || (signal.stop_if_shunting_at_proceed && !isAtStop(aspectOf(signal)))) ||
      limits.some(({ at_m, direction }) => direction === route.direction && this.isAt(route.sign * at_m));
  }

  /** More than `MOST_SWITCHES` do not fit. */
  switches(): Fields[] {
    const { route, passing: { originM } } = this;
    return this.plan.line.switched_outputs
      .filter(({ at_m, direction }) =>
        direction === route.direction && this.isLastBefore(route.sign * at_m - LOOK_AHEAD_M))
      .map(({ at_m, action }) =>
        ({ D_SWITCH: Math.round(route.sign * at_m - originM), M_SWITCH: SWITCH_CODES[action] }))
      .filter(({ D_SWITCH }) => D_SWITCH <= LONGEST_SWITCH_M)
      .sort((a, b) => a.D_SWITCH - b.D_SWITCH);
  }

  private boundaries(horizonM: number): Fields[] {
    const { route, passing: { originM } } = this;
    const voltages = this.plan.line.line_voltages;
    return [
      ...spansWithin(route.racks, originM, horizonM).map(({ fromM }) => ({ atM: fromM, fields: { Q_RACK: 1 } })),
      ...voltages.slice(1).map((row, before) => ({
        atM: route.sign * row.from_m,
        fields: {
          Q_RACK: 0,
          M_LINEVOLTAGE: voltage.options.indexOf((route.sign === 1 ? row : (voltages[before] ?? row)).voltage),
        },
      })),
    ].filter(({ atM }) => atM >= originM && atM <= Math.min(horizonM, originM + LONGEST_M))
      .sort((a, b) => a.atM - b.atM).slice(0, 3)
      .map(({ atM, fields }) => ({ D_BOUNDARY: Math.floor(atM - originM), ...fields }));
  }

  orderFields(horizonM: number, aspectOf: AspectOf): Fields {
    const { plan, route } = this;
    const checks = plan.line.speed_checks.filter(({ at_m, direction }) =>
      direction === route.direction && plan.equipmentAt(at_m) !== 'magnets' && this.isAt(route.sign * at_m));
    const endingLoop = this.ownSignals.find(hasLoop);
    return {
      Q_ORDERS: 1,
      M_AREA: AREA_CODES[this.equipment],
      M_REGIME: this.regime(),
      Q_STOPSHUNTING: Number(this.stopsShunting(aspectOf)),
      Q_TSRWARNING: Number(route.temporaryLimits.some((limit) => limit.hasWarning && plan.isInForce(limit) &&
        plan.equipmentAt(route.sign * (limit.fromM - RESTRICTION_WARNING_M)) !== 'magnets' &&
        this.isAt(limit.fromM - RESTRICTION_WARNING_M))),
      Q_SPEEDCHECK: Number(checks.length > 0),
      V_CHECK: checks.length > 0 ? speedCode(Math.min(...checks.map(({ kmh }) => kmh))) : undefined,
      Q_LOOPEND: Number(endingLoop !== undefined),
      NID_LOOPEND: endingLoop && plan.loopNumber(endingLoop.signal),
      switches: this.switches(),
      boundaries: this.boundaries(horizonM),
    };
  }

  /** A repositioning group does not end SR, where an announced loop that is not yet heard means 10 km/h at once. */
  private leavesLoopToNext({ atM, signal }: RouteSignal): boolean {
    const { plan, route, passing } = this;
    return plan.typeOf(route, passing) === 'repositioning' &&
      !this.isLastBefore(atM - signal.release_zone_m - LOOP_LEAD_M);
  }

  /** 13.4: the loop of the next signal, and the one that the train would stand on after changing ends. */
  loopFields(): Fields {
    const { plan, route, passing: { originM, exitM } } = this;
    const opposite = plan.routes[route.direction === 'up' ? 'down' : 'up'];
    const ahead = route.signals[this.nextSignal];
    const behind = opposite.signals[firstIndex(opposite.signals, ({ atM }) => atM >= -exitM - LOOK_AHEAD_M)];
    const announcement = (signal: RouteSignal, signalM: number, isAhead: boolean): Fields => ({
      NID_LOOP: plan.loopNumber(signal.signal),
      Q_LOOPDIR: Number(isAhead),
      D_LOOPSIGNAL: signalM - originM,
      L_LOOP: Math.floor(signal.signal.release_zone_m),
    });
    const loops: Fields[] = [];
    if (ahead && hasLoop(ahead) && !this.leavesLoopToNext(ahead) && ahead.atM - originM < LONGEST_M - LOOK_AHEAD_M) {
      loops.push(announcement(ahead, stopAt(plan, route, ahead).endM, true));
    }
    if (behind && hasLoop(behind) && originM + behind.atM <= behind.signal.release_zone_m) {
      loops.push(announcement(behind, Math.round(-behind.atM), false));
    }
    return { loops };
  }

  linkFields(): Fields {
    const { plan, route, passing } = this;
    const next = plan.nextPassing(route, passing, ({ group }) => plan.isLinked(group));
    if (!next || !plan.isLinked(passing.group) || this.equipment !== 'continuous' ||
      next.originM - passing.originM > LONGEST_M) {
      return { Q_LINKING: 0 };
    }
    return {
      Q_LINKING: 1,
      D_LINK: next.originM - passing.originM,
      Q_NEWCOUNTRY: 0,
      NID_BG: plan.typeOf(route, next) === 'repositioning' ? ANY_GROUP : next.group.id % 16_384,
      Q_LINKORIENTATION: route.sign === 1 ? 1 : 0,
      Q_LINKREACTION: (next.group.entry?.reaction ?? plan.line.linking.reaction) === 'none' ? 1 : 0,
      Q_LINKLOCACC: plan.toleranceM(next.group),
    };
  }
}

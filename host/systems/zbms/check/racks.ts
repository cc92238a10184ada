// The rules for rack sections (ZBMS 7.5, 18.8, 18.14), and the places at their ends where the rack brakes may be off.
import { kmhToMs } from '../../../base/units.js';
import type { Consist } from '../../../railway/consist.js';
import { MAX_RACK_KMH, type Rack, type Route, type Span } from '../../../railway/route.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import type { Overspeed } from '../../shared/check/slopes.js';
import { finding, metres, trainName, type Finding } from '../../shared/finding.js';
import { RACK_GROUP_M } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

/** 18.14 */
const RACK_OVERSPEED = 1.1;
const CHANGE_OVER_RANGE_M = RACK_GROUP_M + 20;
/** Racks this close are one rack. */
const JOINED_M = 40;

export const overspeedOf = ({ vehicle }: Consist): Overspeed => (limitKmh, kind, isRack) =>
  (isRack ? limitKmh * RACK_OVERSPEED : limitKmh + vehicle.zbms.tolerance_kmh[kind]);

function hasChangeOver(plan: Plan, route: Route, rackM: number): boolean {
  const beforeM = rackM - RACK_GROUP_M;
  if (beforeM <= route.startM || plan.equipmentAt(route.sign * beforeM) === 'magnets') return true;
  return plan.passings[route.direction].some((passing) =>
    passing.exitM > rackM - CHANGE_OVER_RANGE_M && passing.entryM <= rackM && plan.typeOf(route, passing) === 'basic');
}

export function* checkRacks(plan: Plan): Generator<Finding> {
  for (const { from_m: fromM, to_m: toM, downhill_kmh: downhill, uphill_kmh: uphillKmh } of plan.line.rack_sections) {
    const speeds = [downhill].flat();
    const topKmh = Math.max(uphillKmh, ...speeds);
    if (topKmh > MAX_RACK_KMH) {
      yield finding('unsafe', 'rack-speed', fromM,
        `The rack section allows ${topKmh} km/h (ZBMS 7.5)`, `Lower it to ${MAX_RACK_KMH} km/h or less`);
    }
    if (speeds.some((kmh, category) => kmh < (speeds[category - 1] ?? 0))) {
      yield finding('warning', 'rack-categories', fromM,
        `The downhill speeds ${speeds.join(', ')} fall from category 1 to 3 (ZBMS 18.14)`,
        'List the slowest category first');
    }
    for (const [route, atM] of [[plan.routes.up, fromM], [plan.routes.down, toM]] as const) {
      if (hasChangeOver(plan, route, route.sign * atM)) continue;
      yield finding('unsafe', 'no-change-over', atM,
        `Nothing asks a train running ${route.direction} to change to rack operation here (ZBMS 18.8)`,
        `Put a balise group or magnets within ${CHANGE_OVER_RANGE_M} m before the rack`);
    }
  }
}

/** Where the front can be while the train is on the rack but not in rack operation. */
interface Gap extends Span { kmh: number; atM: number; cause: string; remedy: string }

function gapsOf(route: Route, { vehicle, lengthM, maxSpeedKmh }: Consist, rack: Rack, index: number): Gap[] {
  const { racks, sign } = route;
  const { change_over_s: allowedS } = vehicle.zbms;
  const kmh = Math.min(maxSpeedKmh, rack.categoryKmh[(vehicle.rack?.speed_category ?? 1) - 1] ?? Infinity);
  const antennaM = antennaToFrontM(vehicle, sign === 1 ? 'a' : 'b');
  const entry = {
    fromM: rack.fromM, toM: rack.fromM - RACK_GROUP_M + antennaM + kmhToMs(kmh * RACK_OVERSPEED) * allowedS,
    atM: rack.fromM, cause: `the driver has ${allowedS} s to change to rack operation`,
    remedy: 'Begin the rack earlier on gentle track, or shorten change_over_s',
  };
  const exit = {
    fromM: rack.toM + RACK_GROUP_M + antennaM, toM: rack.toM + lengthM,
    atM: rack.toM, cause: 'the unit asks for adhesion as soon as the leading antenna has left the rack',
    remedy: `Let the rack go on over gentle track for ${metres(Math.ceil(lengthM))}`,
  };
  return [
    ...(rack.fromM > route.startM && rack.fromM - (racks[index - 1]?.toM ?? -Infinity) > JOINED_M ? [entry] : []),
    ...(rack.toM < route.endM && (racks[index + 1]?.fromM ?? Infinity) - rack.toM > JOINED_M ? [exit] : []),
  ].filter(({ fromM, toM }) => toM > fromM).map((gap) => ({ ...gap, kmh: kmh * RACK_OVERSPEED }));
}

/** A longer stop may reach a steeper slope. */
export function stopOnAnySlopeM(route: Route, train: Consist, fromM: number, kmh: number): number {
  for (let toM = fromM; ;) {
    const reachedM = emergencyStopM(route, train, fromM, toM, kmh);
    if (reachedM <= toM || reachedM === Infinity) return reachedM;
    toM = Math.ceil(reachedM);
  }
}

/** The curves count on the rack brakes wherever there is a rack, but those act only in rack operation (18.8). */
export function checkRackBrakes(route: Route, train: Consist): Finding[] {
  const without = { ...train, rackBrakes: train.adhesionBrakes };
  const gaps = train.vehicle.rack ? route.racks.flatMap((rack, index) => gapsOf(route, train, rack, index)) : [];
  return gaps.flatMap(({ fromM, toM, kmh, atM, cause, remedy }) => {
    const stops = [fromM, toM].map((brakeM) => ({
      plannedM: stopOnAnySlopeM(route, train, brakeM, kmh), trueM: stopOnAnySlopeM(route, without, brakeM, kmh),
    })).filter(({ plannedM, trueM }) => trueM > plannedM + 1);
    const report = (what: string, more = ''): Finding => finding('warning', 'rack-brake-off', route.sign * atM,
      `Running ${route.direction}, ${trainName(train)} may be without its rack brakes from ` +
        `${metres(Math.round(route.sign * fromM))} to ${metres(Math.round(route.sign * toM))}, since ${cause}. ` +
        `${what} (ZBMS 18.8)`, remedy + more);
    if (stops.some(({ trueM }) => trueM === Infinity)) {
      return [report('Its adhesion brake cannot hold it on the slope that it then reaches')];
    }
    const furthestM = Math.max(...stops.map(({ plannedM }) => plannedM));
    return route.signals.filter(({ dangerPointM }) => dangerPointM > fromM && dangerPointM < furthestM)
      .map(({ signal: { name } }) =>
        ({ ...report(`The curve to ${name} counts on them there`, '; or move that stop'), signal: name }));
  });
}

// The papers that a railway gives its driver, and where it puts the distant signals for him.
import { kmhToMs } from '../base/units.js';
import type { Consist } from '../railway/consist.js';
import { aspectLimit, limitsFor, spansWithin, type Limit, type Route, type RouteSignal } from '../railway/route.js';
import { decelerationSteps, rotatingMassPercent, type Brakes } from '../railway/vehicle.js';
import { MOST_CAREFUL } from './driver/habits.js';
import { RuleOfThumb, SIGNAL_MARGIN_M } from './driver/rule-of-thumb.js';
import type { BrakeFigures, RouteBook, TrainSheet } from './driver/view.js';

const TOP_RACK_KMH = 40;
/** A brake sheet also covers a train that runs somewhat too fast. */
const SHEET_SPEED_SHARE = 1.15;

function figuresOf({ emergency, service }: Brakes, topKmh: number): BrakeFigures {
  const steps = [emergency, service].flatMap(decelerationSteps)
    .filter(({ from_kmh }) => from_kmh <= topKmh * SHEET_SPEED_SHARE);
  return {
    decelerationMs2: Math.min(...steps.map(({ ms2 }) => ms2)),
    buildUpS: Math.max(emergency.build_up_s, service.build_up_s),
  };
}

export function trainSheet({ vehicle, lengthM, maxSpeedKmh, adhesionBrakes, rackBrakes }: Consist): TrainSheet {
  return {
    lengthM,
    maxSpeedKmh,
    adhesion: figuresOf(adhesionBrakes, maxSpeedKmh),
    rack: figuresOf(rackBrakes, TOP_RACK_KMH),
    gravityMs2: 9.81 / 1000 / (1 + rotatingMassPercent(vehicle).downhill / 100),
    shutOffGainMs: vehicle.traction.acceleration_ms2 * vehicle.traction.cut_off_s,
  };
}

/** `route` has only the work sites that are in force. `further` are the limits that the system adds. */
export function routeBook(route: Route, { vehicle }: Consist, further: readonly Limit[]): RouteBook {
  const routeSpeeds = route.signals.flatMap((_, index) => aspectLimit(route, index, 'proceed') ?? []);
  return {
    slopes: route.slopes,
    racks: route.racks,
    signals: route.signals.map(({ signal: { name, buffer_stop: isBufferStop = false }, atM }, index) =>
      ({ name, atM, isBufferStop, onSight: aspectLimit(route, index, 'auxiliary') as Limit })),
    limits: [...limitsFor(route, vehicle), ...routeSpeeds, ...further],
  };
}

/** How far before a stop at `atM` the most careful driver brakes from `speedMs`. */
function brakingDistanceM(route: Route, train: TrainSheet, atM: number, speedMs: number): number {
  return new RuleOfThumb(train, route.slopes, MOST_CAREFUL).brakingM(atM - SIGNAL_MARGIN_M, speedMs) + SIGNAL_MARGIN_M;
}

/** Where the line has it, or else at braking distance from the highest speed that the line allows on the approach. */
export function distantSignalM(route: Route, train: TrainSheet, { signal, atM: signalM }: RouteSignal): number {
  if (signal.distant_at_m !== undefined) return route.sign * signal.distant_at_m;
  const longestM = brakingDistanceM(route, train, signalM, kmhToMs(train.maxSpeedKmh));
  const lineKmh = spansWithin(route.speedLimits, signalM - longestM, signalM)
    .reduce((most, { kmh, categoryKmh }) => Math.max(most, kmh, ...categoryKmh), 0) || Infinity;
  return signalM - (lineKmh < train.maxSpeedKmh ? brakingDistanceM(route, train, signalM, kmhToMs(lineKmh)) : longestM);
}

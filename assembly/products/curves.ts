// build/curves.wasm, behind `zbms curves`: the firmware's supervision code with tables large enough for a line's exact
// gradients. The host sends a configuration in a power-on frame, describes the track, and asks for distances.
import { beforeTargetMm } from './curve-distance';
import { ConfigurationHeader } from '../generated/configuration';
import { Curve } from '../generated/supervision';
import { findConfiguration, loadVehicle, vehicle } from '../io/configuration';
import { INPUT_ADDRESS, isInputIntact } from '../io/input';
import { position } from '../odometry/position';
import { brakingStartMm } from '../supervision/braking-curve';
import { GRADIENT_CAPACITY, RACK_CAPACITY, gradients } from '../supervision/gradients';
import { FAR_MM } from '../supervision/kinematics';
import { ceiling, monitor } from '../supervision/monitor';
import { restrictions } from '../supervision/restrictions';
import { scratchLimit } from '../supervision/speed-limit';
import { rebuildStretches } from '../supervision/stretches';
import { invalidateTargetCurves } from '../supervision/target-curve';
import { BrakeKind, train } from '../supervision/train';

export function inputFrame(): usize {
  return INPUT_ADDRESS;
}

/** `firstPpm` holds up to the first `addGradient`. */
export function configure(brakeModel: i32, firstPpm: i32, warningMs: i32, permittedMs: i32): bool {
  const configuration: ConfigurationHeader | null = isInputIntact() ? findConfiguration() : null;
  if (configuration == null || !loadVehicle(configuration)) return false;
  train.set(vehicle.lengthMm, vehicle.brakeModels(brakeModel));
  monitor.setLeadTimes(warningMs, permittedMs);
  gradients.reset(firstPpm);
  return true;
}

/** One row is taken by the gradient that reaches back without end. */
export function gradientCapacity(): i32 {
  return GRADIENT_CAPACITY - 1;
}

export function rackCapacity(): i32 {
  return RACK_CAPACITY;
}

/** Locations count from the target, so they are negative. */
export function addGradient(fromMm: i32, ppm: i32): void {
  gradients.add(fromMm, ppm);
}

export function addRack(fromMm: i32, toMm: i32): void {
  assert(gradients.addRack(fromMm, toMm));
}

/** Builds the curves to a stop at location zero, for a front at or beyond `fromMm`. */
export function aim(fromMm: i32): void {
  position.frontMinMm = fromMm;
  rebuildStretches(fromMm);
  restrictions.clear();
  restrictions.addStop(0, 0, 0, scratchLimit.set(0, 0, 0, 0));
  restrictions.findCeiling(fromMm, fromMm, ceiling);
  invalidateTargetCurves();
}

export function brakingMm(speedMmS: i32): i32 {
  return beforeTargetMm(brakingStartMm(BrakeKind.Emergency, 0, 0, speedMmS));
}

export function curveMm(curve: Curve, speedMmS: i32): i32 {
  monitor.locate(speedMmS, speedMmS, FAR_MM);
  return beforeTargetMm(monitor.locationMm(curve));
}

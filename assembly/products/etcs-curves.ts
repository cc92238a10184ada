// build/etcs-curves.wasm, behind `zbms curves --system etcs`: curves.ts with the ETCS unit's brakes and limits. They
// are those of a train at a steady speed whose place and speed are known exactly.
import { ConfigurationHeader, Section } from '../generated/configuration';
import { ETCS_SETTINGS_BYTES, EtcsSettings } from '../generated/etcs';
import { Curve } from '../generated/supervision';
import { findConfiguration, loadSection, loadVehicle, vehicle } from '../io/configuration';
import { isInputIntact } from '../io/input';
import { gradients } from '../supervision/gradients';
import { travelMm } from '../supervision/kinematics';
import { restrictionRows } from '../supervision/restrictions';
import { targetCurve } from '../supervision/target-curve';
import { train } from '../supervision/train';
import { brakeTimes, safeBrakes } from '../systems/etcs/curves/brake-model';
import { isConvertible } from '../systems/etcs/curves/conversion';
import { CORRECTIONS_BYTES, Corrections } from '../systems/etcs/curves/corrections';
import { indicationLimitMs, limits } from '../systems/etcs/curves/limits';
import { settings } from '../systems/etcs/train/settings';
import { beforeTargetMm } from './curve-distance';

export { addGradient, addRack, aim, brakingMm, gradientCapacity, inputFrame, rackCapacity } from './curves';

const corrections = changetype<Corrections>(memory.data(CORRECTIONS_BYTES, 4));

/** Takes the train data that the configuration proposes, a `parameterSet`, and these national values. */
export function configureEtcs(
  firstPpm: i32, parameterSet: i32, kvPermille: i32, krPermille: i32, ktPermille: i32, allowsService: bool,
): bool {
  const configuration: ConfigurationHeader | null = isInputIntact() ? findConfiguration() : null;
  if (configuration == null || !loadVehicle(configuration)) return false;
  if (!loadSection<EtcsSettings>(configuration, Section.Etcs, settings, ETCS_SETTINGS_BYTES)) return false;
  if (settings.trainData.brakePercent != 0 && !isConvertible(settings.trainData)) return false;
  corrections.set(kvPermille, krPermille, ktPermille);
  brakeTimes.derive(settings.trainData, settings.parameterSets(parameterSet), corrections, allowsService);
  train.set(vehicle.lengthMm, safeBrakes);
  gradients.reset(firstPpm);
  limits.assumeSteadyTrain();
  return true;
}

export function curveMm(curve: Curve, speedMmS: i32): i32 {
  const ahead = targetCurve(Curve.Emergency);
  ahead.choose(speedMmS);
  return beforeTargetMm(limits.locationMm(curve, ahead, restrictionRows.at(0), speedMmS));
}

export function indicationMm(speedMmS: i32): i32 {
  const permittedMm = curveMm(Curve.Permitted, speedMmS);
  return permittedMm < 0 ? -1 : permittedMm + travelMm(speedMmS, indicationLimitMs());
}

// The safe deceleration and the build-up times of a gamma or lambda train (SUBSET-026 3.13.6).
import { BRAKE_MODEL_BYTES, Brake, BrakeModel } from '../../../generated/configuration';
import { BrakePosition, EtcsParameterSet, EtcsTrainData } from '../../../generated/etcs';
import { vehicle } from '../../../io/configuration';
import { rackSections } from '../../../supervision/gradients';
import { BrakeKind, train } from '../../../supervision/train';
import {
  HIGHEST_SERVICE_PERCENT, convertDeceleration, emergencyBuildUpMs, serviceBuildUpMs, slowingPercent,
} from './conversion';
import { Corrections } from './corrections';

export const safeBrakes = changetype<BrakeModel>(memory.data(BRAKE_MODEL_BYTES, 4));

/** The brakes as the train data describe them, before any correction. */
export function describeBrakes(model: BrakeModel, data: EtcsTrainData): void {
  if (data.brakePercent == 0) {
    memory.copy(changetype<usize>(model), changetype<usize>(vehicle.brakeModels(data.brakeModel)), BRAKE_MODEL_BYTES);
    return;
  }
  convertDeceleration(model.emergency, data.brakePercent);
  convertDeceleration(model.service, min(data.brakePercent, HIGHEST_SERVICE_PERCENT));
  model.emergency.buildUpMs = emergencyBuildUpMs(data.brakePosition, data.lengthM);
  model.service.buildUpMs = serviceBuildUpMs(data.brakePosition, data.lengthM);
}

/** Rounded down. */
function scaleStep(brake: Brake, index: i32, ppm: i32): void {
  const step = brake.steps(index);
  step.decelerationUmS2 = <i32>((<i64>step.decelerationUmS2 * ppm) / 1_000_000);
}

function correctGamma(brake: Brake, parameters: EtcsParameterSet, corrections: Corrections): void {
  const wetPermille = parameters.wetRailPermille;
  const adhesionPermille = wetPermille + (corrections.adhesionPermille * (1000 - wetPermille)) / 1000;
  for (let index = 0; index < brake.stepCount; index++) {
    scaleStep(brake, index, parameters.dryRailPermille * adhesionPermille);
  }
}

function correctLambda(brake: Brake, data: EtcsTrainData, corrections: Corrections): void {
  const lengthPermille = corrections.byLength.lowestPermille(data.lengthM, data.lengthM);
  const bySpeed = corrections.bySpeed(data.brakePosition == BrakePosition.Passenger);
  for (let index = 0; index < brake.stepCount; index++) {
    const toMmS = index + 1 < brake.stepCount ? brake.steps(index + 1).fromMmS : i32.MAX_VALUE;
    scaleStep(brake, index, lengthPermille * bySpeed.lowestPermille(brake.steps(index).fromMmS, toMmS));
  }
  // Rounded up.
  brake.buildUpMs = (brake.buildUpMs * corrections.timePermille + 999) / 1000;
}

@unmanaged
class BrakeTimes {
  private slowingPercent: i32;
  private hasServiceToTargets: bool;

  /** Makes `safeBrakes` those of this train. */
  derive(data: EtcsTrainData, parameters: EtcsParameterSet, corrections: Corrections, allowsService: bool): void {
    const isLambda = data.brakePercent != 0;
    describeBrakes(safeBrakes, data);
    if (isLambda) correctLambda(safeBrakes.emergency, data, corrections);
    else correctGamma(safeBrakes.emergency, parameters, corrections);
    this.slowingPercent = isLambda ? slowingPercent(data.brakePosition) : 100;
    this.hasServiceToTargets = allowsService && parameters.hasServiceToTargets != 0;
  }

  /** The brake takes longer to build up for a lower speed than for a stop. */
  get isQuickerToStop(): bool {
    return this.slowingPercent > 100;
  }

  /** Rounded up. With a rack ahead, the slower of the two brakes counts. */
  buildUpMs(kind: BrakeKind, isToStop: bool): i32 {
    const timeMs = max(train.brake(kind, false).buildUpMs, train.brake(kind, rackSections.count > 0).buildUpMs);
    return isToStop ? timeMs : (timeMs * this.slowingPercent + 99) / 100;
  }

  /** T_bs1 and T_bs2 (3.13.9.3.3). */
  serviceLeadMs(isToStop: bool): i32 {
    return this.hasServiceToTargets ? this.buildUpMs(BrakeKind.Service, isToStop) : 0;
  }
}

export const brakeTimes = changetype<BrakeTimes>(memory.data(offsetof<BrakeTimes>()));

// Train data: proposed, checked and confirmed (CCS-007, 019), and the parameter set that goes with them (CCS-016).
import { BRAKE_MODEL_BYTES, BrakeModel } from '../../../generated/configuration';
import { ETCS_TRAIN_DATA_BYTES, EtcsParameterSet, EtcsReason, EtcsTrainData } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { vehicle } from '../../../io/configuration';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { profile } from '../../../supervision/profile';
import { brakeTimes, describeBrakes, safeBrakes } from '../curves/brake-model';
import { isConvertible } from '../curves/conversion';
import { kmhToMmS } from '../curves/margins';
import { resolveCategory } from './categories';
import { national } from './national-values';
import { onboard } from './onboard';
import { isBaseline2, settings } from './settings';

export const inForce = changetype<EtcsTrainData>(memory.data(ETCS_TRAIN_DATA_BYTES, 4));
export const proposal = changetype<EtcsTrainData>(memory.data(ETCS_TRAIN_DATA_BYTES, 4));
const entered = changetype<EtcsTrainData>(memory.data(ETCS_TRAIN_DATA_BYTES, 4));
const enteredBrakes = changetype<BrakeModel>(memory.data(BRAKE_MODEL_BYTES, 4));

function copyData(to: EtcsTrainData, from: usize): void {
  memory.copy(changetype<usize>(to), from, ETCS_TRAIN_DATA_BYTES);
}

function areBrakesPlausible(data: EtcsTrainData): bool {
  describeBrakes(enteredBrakes, data);
  const brake = enteredBrakes.emergency;
  for (let index = 0; index < brake.stepCount; index++) {
    const decelerationUmS2 = brake.steps(index).decelerationUmS2;
    if (decelerationUmS2 < settings.leastDecelerationUmS2 || decelerationUmS2 > settings.mostDecelerationUmS2) {
      return false;
    }
  }
  return brake.buildUpMs >= settings.shortestBuildUpMs && brake.buildUpMs <= settings.longestBuildUpMs;
}

/** Completes the data, and returns why they cannot be used, if they cannot. */
function resolveTrainData(data: EtcsTrainData): i32 {
  if (!data.isInRange() || data.brakeModel >= vehicle.brakeModelCount) return EtcsReason.ValueOutOfRange;
  const refusal = resolveCategory(data);
  if (refusal != Reason.None) return refusal;
  if (kmhToMmS(data.maxSpeedKmh) > vehicle.maxSpeedMmS) return EtcsReason.CategoryNotAuthorised;
  if (data.brakePercent != 0 && !isConvertible(data)) return EtcsReason.BrakesImplausible;
  return isBaseline2() && !areBrakesPlausible(data) ? EtcsReason.BrakesImplausible : Reason.None;
}

@unmanaged
class TrainData {
  /** Why the proposal cannot be confirmed. Only the one from the settings can have a reason. */
  private refusal: i32;
  /** Rises with each confirmation. */
  edition: i32;
  /** Rises whenever the brakes are derived anew. */
  brakeEdition: i32;
  isValid: bool;
  /** The proposal differs from the data in force. */
  isProposing: bool;
  isChangedByTrain: bool;
  isAbroad: bool;

  powerOn(): void {
    zero<TrainData>(this);
    memory.fill(changetype<usize>(inForce), 0, ETCS_TRAIN_DATA_BYTES);
    copyData(proposal, changetype<usize>(settings.trainData));
    this.refusal = resolveTrainData(proposal);
    profile.changeTrain(vehicle.lengthMm, vehicle.brakeModels(0));
  }

  /** The Swiss set, unless the last balise group was one of another country. */
  get parameters(): EtcsParameterSet {
    return settings.parameterSets(<i32>this.isAbroad);
  }

  propose(payload: usize, isFromTrain: bool): void {
    copyData(entered, payload);
    const refusal = resolveTrainData(entered);
    if (refusal != Reason.None) {
      onboard.refuse(refusal);
      return;
    }
    this.refusal = Reason.None;
    copyData(proposal, changetype<usize>(entered));
    this.isProposing =
      memory.compare(changetype<usize>(proposal), changetype<usize>(inForce), ETCS_TRAIN_DATA_BYTES) != 0;
    if (isFromTrain) this.isChangedByTrain = this.isValid && this.isProposing;
  }

  /** False if the proposal is refused. */
  confirm(): bool {
    if (this.refusal != Reason.None) {
      onboard.refuse(this.refusal);
      return false;
    }
    copyData(inForce, changetype<usize>(proposal));
    this.isValid = true;
    this.isProposing = this.isChangedByTrain = false;
    this.edition++;
    this.deriveBrakes();
    record(EventKind.Driver, Reason.TrainData, inForce.lengthM);
    return true;
  }

  invalidate(): void {
    this.isValid = this.isChangedByTrain = false;
  }

  deriveBrakes(): void {
    if (!this.isValid) return;
    this.brakeEdition++;
    brakeTimes.derive(inForce, this.parameters, national.corrections, national.allowsServiceToTargets);
    profile.changeTrain(inForce.lengthM * 1000, safeBrakes);
  }

  enterCountry(country: i32): void {
    const isAbroad = country < settings.firstSwissCountry || country > settings.lastSwissCountry;
    if (isAbroad == this.isAbroad) return;
    this.isAbroad = isAbroad;
    record(EventKind.Track, EtcsReason.ParameterSet, <i32>isAbroad);
    this.deriveBrakes();
  }
}

export const trainData = changetype<TrainData>(memory.data(offsetof<TrainData>()));

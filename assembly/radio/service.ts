// Which functional number this cab is to have, from the start of a service to its end (RFI annex 3, II.3).
import { DIGITS_BYTES } from '../generated/radio';
import { DigitString } from './digits';
import {
  DRIVER, MAX_TRAIN_DIGITS, buildTrainNumber, dropNetworkPrefix, functionOf, isDriverFunction, isTrainNumber, trainOf,
} from './numbers';

/** Empty outside a service. */
export const ownNumber = changetype<DigitString>(memory.data(DIGITS_BYTES));

@unmanaged
export class Service {
  /** 0 outside a service. */
  train: i32;
  private functionCode: i32;
  /** What the unit gave in this cycle; 0 if it has none. */
  private unitTrain: i32;

  private begin(train: i32, functionCode: i32): void {
    this.train = train;
    this.functionCode = functionCode;
    if (train == 0) ownNumber.clear();
    else buildTrainNumber(ownNumber, train, functionCode);
  }

  /**
   * The unit's train number is the radio's (CH-TSI CCS-032). Its absence ends nothing, since a unit may fail or restart
   * during a service: only leaving the cab of a train at rest does.
   */
  follow(unitTrain: i32, isCabOccupied: bool, isAtRest: bool): void {
    this.unitTrain = unitTrain;
    if (!isCabOccupied) {
      if (isAtRest && this.train != 0) this.begin(0, 0);
    } else if (unitTrain > 0 && unitTrain != this.train) {
      this.begin(unitTrain, this.train == 0 ? DRIVER : this.functionCode);
    }
  }

  /** Takes a train number, or a whole functional number with its function code. False if it is refused. */
  enter(entry: DigitString, isAtRest: bool): bool {
    dropNetworkPrefix(entry);
    const isWhole = isTrainNumber(entry);
    if (!isWhole && entry.count > MAX_TRAIN_DIGITS) return false;
    const train = isWhole ? trainOf(entry) : entry.valueOf(0, entry.count);
    const functionCode = isWhole ? functionOf(entry) : DRIVER;
    const fitsUnit = this.unitTrain == 0 || train == this.unitTrain;
    if (train == 0 || !fitsUnit || !isDriverFunction(functionCode) || (this.train != 0 && !isAtRest)) return false;
    this.begin(train, functionCode);
    return true;
  }

  /** False while the train moves or the unit is still in service. */
  end(isAtRest: bool): bool {
    if (!isAtRest || this.unitTrain != 0) return false;
    this.begin(0, 0);
    return true;
  }
}

export const service = changetype<Service>(memory.data(offsetof<Service>()));

// What the driver keys in at the start of service, a digit at a time, and the limits that follow from it (4.1, 5.1).
import { EventKind, Reason } from '../../generated/events';
import { Key, Lamp } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { vehicle } from '../../io/configuration';
import { record } from '../../io/events';
import { output } from '../../io/output';
import { monitor } from '../../supervision/monitor';
import { profile } from '../../supervision/profile';
import { restrictions } from '../../supervision/restrictions';
import { isSsc, settings } from './settings';

const enum Field { Number, BrakeModel, LengthM, SpeedKmh, Banked, Done }

/** By field: N, B, L, V and P. */
const LABELS = memory.data<u8>([0x4e, 0x42, 0x4c, 0x56, 0x50]);
const DIGIT_COUNTS = memory.data<u8>([5, 1, 4, 3, 1]);
const LONGEST_TRAIN_M = 4000;
const LOWEST_SPEED_KMH = 5;
const ZERO = 0x30;
const DASH = 0x2d;

@unmanaged
class TrainData {
  private field: Field;
  /** Of the digit on display, from the left. */
  private place: i32;
  private value: i32;
  private brakeModel: i32;
  private lengthMm: i32;
  number: i32;
  /** The lower of the limits of the stock and of its brakes. */
  maxSpeedMmS: i32;
  /** An engine that is not coupled pushes the train. */
  isBanked: bool;

  get isComplete(): bool {
    return this.field == Field.Done;
  }

  beginEntry(): void {
    this.isBanked = false;
    this.brakeModel = 0;
    this.ask(Field.Number);
  }

  endBanking(): void {
    if (!this.isBanked) return;
    this.isBanked = false;
    record(EventKind.Track, ItalyReason.BankingEnded);
  }

  private ask(field: Field): void {
    this.field = field;
    this.place = 0;
    this.value = <i32>(field == Field.BrakeModel);
    // Both rounded up; the vehicle's own top speed caps the second.
    if (field == Field.LengthM) this.value = (vehicle.lengthMm + 999) / 1000;
    if (field == Field.SpeedKmh) this.value = (vehicle.maxSpeedMmS * 9 + 2499) / 2500;
  }

  /** The place value of the digit on display: 1, 10, 100 and so on. */
  private get weight(): i32 {
    let weight = 1;
    for (let place = this.place + 1; place < <i32>load<u8>(DIGIT_COUNTS + this.field); place++) weight *= 10;
    return weight;
  }

  private get digit(): i32 {
    return (this.value / this.weight) % 10;
  }

  /** Reset begins the entry again. */
  takeKeys(pressed: i32): void {
    if (pressed & Key.Reset) {
      this.beginEntry();
    } else if (pressed & (Key.Up | Key.Down)) {
      const digit = this.digit;
      this.value += ((digit + (pressed & Key.Up ? 1 : 9)) % 10 - digit) * this.weight;
    } else if (pressed & Key.Enter) {
      if (this.weight > 1) this.place++;
      else this.confirmField();
    }
  }

  private confirmField(): void {
    if (!this.store(this.value)) {
      record(EventKind.OperatingError, ItalyReason.KeyRefused);
      this.ask(this.field);
      return;
    }
    let next = this.field + 1;
    if ((next == Field.BrakeModel && vehicle.brakeModelCount == 1) || (next == Field.Banked && isSsc())) next++;
    this.ask(next);
    if (this.isComplete) this.apply();
  }

  /** False if the value is impossible. */
  private store(value: i32): bool {
    switch (this.field) {
      case Field.Number:
        this.number = value;
        return value > 0;
      case Field.BrakeModel:
        this.brakeModel = value - 1;
        return value >= 1 && value <= vehicle.brakeModelCount;
      case Field.LengthM:
        this.lengthMm = value * 1000;
        return value >= 1 && value <= LONGEST_TRAIN_M;
      case Field.SpeedKmh:
        // Rounded down.
        this.maxSpeedMmS = min(value * 2500 / 9, vehicle.maxSpeedMmS);
        return value >= LOWEST_SPEED_KMH;
      default:
        this.isBanked = value == 1;
        return value <= 1;
    }
  }

  private apply(): void {
    this.maxSpeedMmS = min(this.maxSpeedMmS, settings.brakeLimitMmS(this.brakeModel));
    profile.changeTrain(this.lengthMm, vehicle.brakeModels(this.brakeModel));
    // The length is that of the whole service, so it also counts for limits that end behind the front by now.
    restrictions.forgetRear();
    monitor.setLeadTimes(settings.warningLeadMs, settings.warningLeadMs);
    record(EventKind.Driver, ItalyReason.TrainNumber, this.number);
    record(EventKind.Driver, Reason.TrainData);
  }

  /** As `N3-4`: the field, the place of the digit, and the digit. */
  showEntry(): void {
    output.setText(0, load<u8>(LABELS + this.field));
    output.setText(1, ZERO + this.place + 1);
    output.setText(2, DASH);
    output.setText(3, ZERO + this.digit);
    output.lamps |= Lamp.Enter;
  }
}

export const trainData = changetype<TrainData>(memory.data(offsetof<TrainData>()));

/** From the end of the data entry until the cab is closed; 0 at any other time. */
export function trainNumber(): i32 {
  return trainData.isComplete ? trainData.number : 0;
}

// The gradient profile and the rack sections, as the track gave them.
import { TABLE_HEAD_BYTES, Table } from '../io/memory';
import { farther, nearer } from '../odometry/compact';
import { FAR_MM } from './kinematics';

export const GRADIENT_CAPACITY: i32 = isDefined(GRADIENT_ROWS) ? GRADIENT_ROWS : 48;
export const RACK_CAPACITY: i32 = isDefined(RACK_ROWS) ? RACK_ROWS : 4;

/** Holds from `fromMm` to the next one's start. */
@unmanaged
export class Gradient {
  fromMm: i64;
  /** Parts per million; uphill is positive. */
  ppm: i64;
}

@unmanaged
export class RackSection {
  fromMm: i64;
  toMm: i64;
}

export const gradientRows = Table.over<Gradient>(
  memory.data(TABLE_HEAD_BYTES + GRADIENT_CAPACITY * offsetof<Gradient>(), 8), GRADIENT_CAPACITY);
export const rackSections = Table.over<RackSection>(
  memory.data(TABLE_HEAD_BYTES + RACK_CAPACITY * offsetof<RackSection>(), 8), RACK_CAPACITY);

export function hasRackWithin(fromMm: i64, toMm: i64): bool {
  for (let index = 0; index < rackSections.count; index++) {
    const section = rackSections.within(index);
    if (section.fromMm < toMm && section.toMm > fromMm) return true;
  }
  return false;
}

/** The rows always cover the whole track: where nothing is known, they hold the steepest descent to be expected. */
@unmanaged
class Gradients {
  private unknownPpm: i32;

  reset(unknownPpm: i32): void {
    this.unknownPpm = unknownPpm;
    rackSections.clear();
    gradientRows.clear();
    this.endAt(-FAR_MM);
  }

  /** Sets the gradient from `fromMm` onwards, in place of what was known there. */
  add(fromMm: i64, ppm: i32): void {
    for (; gradientRows.count > 0; gradientRows.count--) {
      const last = gradientRows.within(gradientRows.count - 1);
      if (last.fromMm >= fromMm) continue;
      if (last.ppm == ppm) return;
      break;
    }
    if (gradientRows.isFull) this.mergeRearmost();
    const row = gradientRows.extend();
    row.fromMm = fromMm;
    row.ppm = ppm;
  }

  /** Nothing is known from here on. */
  endAt(locationMm: i64): void {
    this.add(locationMm, this.unknownPpm);
  }

  /**
   * Frees a row by giving rows 1 and 2 the lower of their gradients. Row 0 stands for the unknown track behind them.
   */
  private mergeRearmost(): void {
    const kept = gradientRows.at(1);
    kept.ppm = nearer(kept.ppm, gradientRows.at(2).ppm);
    gradientRows.remove(2);
  }

  forgetBefore(locationMm: i64): void {
    while (gradientRows.count > 2 && gradientRows.at(2).fromMm <= locationMm) gradientRows.remove(1);
    while (rackSections.count > 0 && rackSections.at(0).toMm < locationMm) rackSections.remove(0);
  }

  forgetRackFrom(locationMm: i64): void {
    while (rackSections.count > 0 && rackSections.last.fromMm >= locationMm) rackSections.count--;
    if (rackSections.count > 0) rackSections.last.toMm = nearer(rackSections.last.toMm, locationMm);
  }

  /** Sections come in the order of the track. False without room: the caller then ends the authority before it. */
  addRack(fromMm: i64, toMm: i64): bool {
    if (rackSections.count > 0 && fromMm <= rackSections.last.toMm) {
      rackSections.last.toMm = farther(rackSections.last.toMm, toMm);
      return true;
    }
    if (rackSections.isFull) return false;
    const section = rackSections.append();
    section.fromMm = fromMm;
    section.toMm = toMm;
    return true;
  }
}

export const gradients = changetype<Gradients>(memory.data(offsetof<Gradients>()));

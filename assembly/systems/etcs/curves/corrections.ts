// The correction factors that national values apply to a train's brakes (SUBSET-026 3.13.6.2).
import { bits, entriesLeft, readBelow, readSpeedMmS } from '../language/incoming';

const MAX_STEPS = 5;

/** A step function. Its pairs of start and factor follow it in memory. */
@unmanaged
export class FactorSteps {
  private count: i32;

  private pair(index: i32): usize {
    return changetype<usize>(this) + offsetof<FactorSteps>() + <usize>index * 8;
  }

  clear(): void {
    this.count = 0;
  }

  /** Steps beyond the five that SUBSET-040 allows lower the last one. */
  add(from: i32, permille: i32): void {
    if (this.count < MAX_STEPS) {
      store<i32>(this.pair(this.count), from);
      store<i32>(this.pair(this.count++), permille, 4);
    }
    const last = this.pair(this.count - 1);
    store<i32>(last, min(load<i32>(last, 4), permille), 4);
  }

  setConstant(permille: i32): void {
    this.clear();
    this.add(0, permille);
  }

  get leastPermille(): i32 {
    return this.lowestPermille(0, i32.MAX_VALUE);
  }

  /** The lowest factor from `from` up to just below `to`. */
  lowestPermille(from: i32, to: i32): i32 {
    let permille = 0;
    for (let index = 0; index < this.count; index++) {
      const start = load<i32>(this.pair(index));
      const own = load<i32>(this.pair(index), 4);
      if (index == 0 || start <= from) permille = own;
      else if (start < to) permille = min(permille, own);
    }
    return permille;
  }
}

const STEPS_BYTES = <i32>offsetof<FactorSteps>() + MAX_STEPS * 8;

/** L_NVKRINT */
function lengthOfCodeM(code: i32): i32 {
  if (code <= 4) return code * 25;
  return code == 5 ? 150 : (code - 4) * 100;
}

/** Three step functions follow it in memory. */
@unmanaged
export class Corrections {
  /** M_NVAVADH */
  adhesionPermille: i32;
  /** Kt_int */
  timePermille: i32;

  private steps(index: i32): FactorSteps {
    return changetype<FactorSteps>(changetype<usize>(this) + offsetof<Corrections>() + <usize>(index * STEPS_BYTES));
  }

  /** Kv_int by speed in mm/s. */
  bySpeed(isPassenger: bool): FactorSteps {
    return this.steps(<i32>isPassenger);
  }

  /** Kr_int by train length in metres. */
  get byLength(): FactorSteps {
    return this.steps(2);
  }

  set(speedPermille: i32, lengthPermille: i32, timePermille: i32): void {
    this.bySpeed(false).setConstant(speedPermille);
    this.bySpeed(true).setConstant(speedPermille);
    this.byLength.setConstant(lengthPermille);
    this.timePermille = timePermille;
  }

  setDefaults(): void {
    this.adhesionPermille = 0;
    this.set(700, 900, 1100);
  }

  /** Each step function becomes the lowest factor that either has. */
  tightenTo(other: Corrections): void {
    for (let index = 0; index < 3; index++) {
      this.steps(index).setConstant(min(this.steps(index).leastPermille, other.steps(index).leastPermille));
    }
    this.adhesionPermille = min(this.adhesionPermille, other.adhesionPermille);
    this.timePermille = max(this.timePermille, other.timePermille);
  }

  /** From M_NVAVADH to the end of packet 3 or 203. */
  read(): void {
    this.adhesionPermille = readBelow(5, 21) * 50;
    readBelow(4, 10);
    if (!bits.readFlag()) return;
    for (let left = -1; left != 0; left = entriesLeft(left)) this.readSpeedSet();
    this.byLength.clear();
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      const fromM = lengthOfCodeM(bits.read(5));
      this.byLength.add(fromM, bits.read(5) * 50);
    }
    this.timePermille = bits.read(5) * 50;
  }

  /** A passenger set has two factors a step to interpolate between; the lower one is taken. */
  private readSpeedSet(): void {
    const isPassenger = readBelow(2, 2) == 1;
    if (isPassenger) bits.skip(12);
    const steps = this.bySpeed(isPassenger);
    steps.clear();
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      const fromMmS = readSpeedMmS();
      const factor = bits.read(7);
      steps.add(fromMmS, (isPassenger ? min(factor, bits.read(7)) : factor) * 20);
    }
  }
}

export const CORRECTIONS_BYTES = <i32>offsetof<Corrections>() + 3 * STEPS_BYTES;

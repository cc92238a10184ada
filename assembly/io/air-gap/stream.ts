// The raw bits of one passage, and the search for places where they repeat as a telegram does.

/** From this bit on a window must repeat in full (SUBSET-036 4.3.4, step 1). */
const FULL_REPEAT_FROM_BIT = 7500;
/** Bounds the search to this many 32-bit comparisons: enough for 8,000 bits of silence or twice as many of noise. */
const MAX_COMPARISONS = 300;

export const NO_WINDOW = -1;

/** The 32 bits from `bit` on, the earliest on top. Reads up to five bytes. */
export function bitsAt(stream: usize, bit: i32): u32 {
  const address = stream + <usize>(bit >> 3);
  const shift = <u32>(bit & 7);
  return (bswap<u32>(load<u32>(address)) << shift) | (<u32>load<u8>(address, 4) >> (8 - shift));
}

/**
 * Finds, from the end of a stream backwards, the runs of bits that equal those one period later. All windows in a run
 * are rotations of each other and pass or fail together, so one window stands for the run.
 */
@unmanaged
export class WindowSearch {
  private stream: usize;
  private periodBits: i32;
  private extraBits: i32;
  private comparisonsLeft: i32;
  /** Where the window found begins, or `NO_WINDOW`. */
  windowBit: i32;

  begin(stream: usize, bitCount: i32, periodBits: i32, extraBits: i32): void {
    this.stream = stream;
    this.periodBits = periodBits;
    this.extraBits = extraBits;
    this.comparisonsLeft = MAX_COMPARISONS;
    this.findBefore(bitCount - periodBits);
  }

  /** Moves to the run before the present one. */
  next(): void {
    this.findBefore(this.runStart(this.windowBit, 0) - 1);
  }

  private findBefore(endBit: i32): void {
    const extraBits = this.extraBits;
    while (endBit >= extraBits && this.comparisonsLeft > 0) {
      const windowBit = endBit - extraBits;
      const differingBit = this.firstDifference(windowBit, endBit);
      if (differingBit < endBit) {
        endBit = differingBit;
        continue;
      }
      const neededBit = max(endBit - this.periodBits, FULL_REPEAT_FROM_BIT - 1);
      const startBit = this.runStart(windowBit, neededBit);
      if (startBit <= neededBit) {
        this.windowBit = startBit;
        return;
      }
      endBit = startBit - 1;
    }
    this.windowBit = NO_WINDOW;
  }

  private differences(bit: i32): u32 {
    this.comparisonsLeft--;
    const stream = this.stream;
    const laterBit = bit + this.periodBits;
    return inline.always(bitsAt(stream, bit) ^ bitsAt(stream, laterBit));
  }

  /** At least `endBit` if there is none before it. */
  private firstDifference(fromBit: i32, endBit: i32): i32 {
    for (let bit = fromBit; bit < endBit; bit += 32) {
      const differences = this.differences(bit);
      if (differences != 0) return bit + <i32>clz(differences);
    }
    return endBit;
  }

  /** Follows a run back to its start, or until it is known to reach `farEnoughBit`. */
  private runStart(insideBit: i32, farEnoughBit: i32): i32 {
    let bit = insideBit;
    while (bit > farEnoughBit && this.comparisonsLeft > 0) {
      const stepBits = min(bit, 32);
      const differences = this.differences(bit - stepBits) >> <u32>(32 - stepBits);
      if (differences != 0) return bit - <i32>ctz(differences);
      bit -= stepBits;
    }
    return bit;
  }
}

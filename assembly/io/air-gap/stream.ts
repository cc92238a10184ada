// The raw bits of one passage, and the search for places where they repeat as a telegram does.

/** From this bit on a window must repeat in full (SUBSET-036 4.3.4.1, step 1). */
const FULL_REPEAT_FROM_BIT = 7500;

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
  /** Where the window found begins, or `NO_WINDOW`. */
  windowBit: i32;

  begin(stream: usize, bitCount: i32, periodBits: i32, extraBits: i32): void {
    this.stream = stream;
    this.periodBits = periodBits;
    this.extraBits = extraBits;
    this.findBefore(bitCount - periodBits);
  }

  /** Moves to the run before the present one. */
  next(): void {
    this.findBefore(this.runStart(this.windowBit) - 1);
  }

  private findBefore(endBit: i32): void {
    const extraBits = this.extraBits;
    while (endBit >= extraBits) {
      const windowBit = endBit - extraBits;
      const differingBit = this.firstDifference(windowBit, endBit);
      if (differingBit < endBit) {
        endBit = differingBit;
        continue;
      }
      const startBit = windowBit < FULL_REPEAT_FROM_BIT ? windowBit : this.runStart(windowBit);
      if (startBit < FULL_REPEAT_FROM_BIT || endBit - startBit >= this.periodBits) {
        this.windowBit = startBit;
        return;
      }
      endBit = startBit - 1;
    }
    this.windowBit = NO_WINDOW;
  }

  private differences(bit: i32): u32 {
    return bitsAt(this.stream, bit) ^ bitsAt(this.stream, bit + this.periodBits);
  }

  /** At least `endBit` if there is none before it. */
  private firstDifference(fromBit: i32, endBit: i32): i32 {
    for (let bit = fromBit; bit < endBit; bit += 32) {
      const differences = this.differences(bit);
      if (differences != 0) return bit + <i32>clz(differences);
    }
    return endBit;
  }

  private runStart(insideBit: i32): i32 {
    for (let bit = insideBit; bit > 0; bit -= 32) {
      const differences = bit >= 32 ? this.differences(bit - 32) : this.differences(0) >> <u32>(32 - bit);
      if (differences != 0) return bit - <i32>ctz(differences);
    }
    return 0;
  }
}

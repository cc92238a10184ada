// Reads the variables of a telegram or radio message: most significant bit first, without alignment.

@unmanaged
export class BitReader {
  private bytes: usize;
  private endBit: i32;
  positionBit: i32;
  /** Set once a read has gone past the end. Such reads give zero, so a parser checks once, when it is done. */
  hasOverrun: bool;

  /** The three bytes after `endBit` must be readable memory; their content does not matter. */
  open(bytes: usize, fromBit: i32, endBit: i32): void {
    this.bytes = bytes;
    this.positionBit = fromBit;
    this.endBit = endBit;
    this.hasOverrun = false;
  }

  /** Opens the next `bitCount` bits of another reader, and moves that one past them. */
  openPart(whole: BitReader, bitCount: i32): void {
    const fromBit = whole.positionBit;
    whole.skip(bitCount);
    this.open(whole.bytes, fromBit, whole.positionBit);
  }

  get remainingBits(): i32 {
    return this.endBit - this.positionBit;
  }

  skip(bitCount: i32): void {
    const fits = <u32>bitCount <= <u32>this.remainingBits;
    if (!fits) this.hasOverrun = true;
    this.positionBit = fits ? this.positionBit + bitCount : this.endBit;
  }

  /** Reads 1 to 25 bits. */
  read(bitCount: i32): i32 {
    const fromBit = this.positionBit;
    if (<u32>bitCount > <u32>(this.endBit - fromBit)) {
      this.skip(bitCount);
      return 0;
    }
    this.positionBit = fromBit + bitCount;
    const word = bswap<u32>(load<u32>(this.bytes + <usize>(fromBit >> 3)));
    return <i32>((word << <u32>(fromBit & 7)) >> <u32>(32 - bitCount));
  }

  /** Reads a two's complement number of 1 to 25 bits. */
  @inline
  readSigned(bitCount: i32): i32 {
    return (this.read(bitCount) << (32 - bitCount)) >> (32 - bitCount);
  }

  @inline
  readFlag(): bool {
    return this.read(1) != 0;
  }
}

// Seeded random numbers (sfc32), so that every run and every campaign can be repeated exactly.

export class Random {
  private a = 0x9e3779b9 | 0;
  private b = 0x243f6a88;
  private c: number;
  private counter = 1;

  /** Different `stream` numbers give unrelated sequences for the same seed. */
  constructor(seed: number, stream = 0) {
    this.c = seed | 0;
    this.a ^= Math.floor(seed / 2 ** 32);
    this.b ^= stream;
    for (let round = 0; round < 16; round++) this.word();
  }

  word(): number {
    const result = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result >>> 0;
  }

  /** From `low` up to, but without, `high`. */
  between(low: number, high: number): number {
    return low + (this.word() / 2 ** 32) * (high - low);
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)] as T;
  }
}

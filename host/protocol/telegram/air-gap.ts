// What an antenna hands on from one passage over a balise or loop.
import type { Random } from '../../base/random.js';
import { FORMATS, bitsOf, inverted, packBits, repeated, type Bits, type ShapedBits } from './bits.js';

const MAX_NOISE_BITS = 96;
const MAX_SPARE_BITS = 100;

export interface AirGapOptions {
  isInverted?: boolean;
  /** Bits of the telegram that are flipped, each at another place. */
  bitErrors?: number;
  /** Bits of the telegram that are lost or doubled. */
  bitSlips?: number;
  /** Bits of the telegram that are heard. By default up to 100 more than the receiver needs. */
  heardBits?: number;
}

export interface AirGapStream { bits: Uint8Array; bitCount: number }

export function noise(random: Random, bitCount: number): Bits {
  let bits = '';
  while (bits.length < bitCount) bits += bitsOf(random.word(), 32);
  return bits.slice(0, bitCount);
}

function disturbed(clean: Bits, random: Random, { bitErrors = 0, bitSlips = 0 }: AirGapOptions): Bits {
  let bits = clean;
  const replace = (place: number, by: Bits): Bits => bits.slice(0, place) + by + bits.slice(place + 1);
  const places = new Set<number>();
  while (places.size < Math.min(bitErrors, bits.length)) places.add(random.integer(0, bits.length - 1));
  for (const place of places) bits = replace(place, inverted(bits.charAt(place)));
  for (let slip = 0; slip < bitSlips; slip++) {
    const place = random.integer(0, bits.length - 1);
    bits = replace(place, random.chance(0.5) ? '' : bits.charAt(place).repeat(2));
  }
  return bits;
}

/** Collects bits in the form of `packBits`. */
class PackedWriter {
  readonly bytes: Uint8Array;
  bitCount = 0;

  constructor(mostBits: number) {
    this.bytes = new Uint8Array((mostBits >> 3) + 2);
  }

  /** The first `width` bits of a byte. */
  private put(byte: number, width: number): void {
    const pair = (byte & (0xff00 >> width) & 0xff) << (8 - (this.bitCount & 7));
    const index = this.bitCount >> 3;
    this.bytes[index] = (this.bytes[index] as number) | (pair >> 8);
    this.bytes[index + 1] = pair;
    this.bitCount += width;
  }

  /** `source` must go on for a byte after the last bit that is taken. */
  copy(source: Uint8Array, start: number, bitCount: number, isInverted: boolean): void {
    const flips = isInverted ? 0xff : 0;
    for (let bit = start; bit < start + bitCount; bit += 8) {
      const pair = ((source[bit >> 3] as number) << 8) | (source[(bit >> 3) + 1] as number);
      this.put((pair >> (8 - (bit & 7))) ^ flips, Math.min(8, start + bitCount - bit));
    }
  }

  addNoise(random: Random): void {
    for (let left = random.integer(0, MAX_NOISE_BITS), word = 0, done = 0; left > 0; left -= 8, done += 8) {
      word = done % 32 === 0 ? random.word() : word << 8;
      this.put(word >>> 24, Math.min(8, left));
    }
  }
}

/** A loop sends the same telegram thousands of times, so it is packed only once. */
const repetitions = new WeakMap<ShapedBits, Uint8Array>();

function packedRepetition(telegram: ShapedBits, leastBits: number): Uint8Array {
  const known = repetitions.get(telegram);
  if (known && known.length * 8 >= leastBits) return known;
  const { shaped } = telegram;
  const period = packBits(shaped + shaped.slice(0, 8));
  const periods = Math.max(3, Math.ceil(leastBits / shaped.length));
  const writer = new PackedWriter(periods * shaped.length);
  for (let count = 0; count < periods; count++) writer.copy(period, 0, shaped.length, false);
  const packed = writer.bytes.subarray(0, writer.bitCount >> 3);
  repetitions.set(telegram, packed);
  return packed;
}

/** Noise, the telegram from a random bit on, and noise again: by default at most 1,392 bits. */
export function airGapStream(telegram: ShapedBits, random: Random, options: AirGapOptions = {}): AirGapStream {
  const { shapedBits, extraBits } = FORMATS[telegram.format];
  let heardBits = options.heardBits ?? shapedBits + extraBits + random.integer(0, MAX_SPARE_BITS);
  let start = random.integer(0, shapedBits - 1);
  let source = packedRepetition(telegram, start + heardBits + 24);
  if (options.bitErrors || options.bitSlips) {
    const heard = disturbed(repeated(telegram.shaped, start, heardBits), random, options);
    [source, start, heardBits] = [packBits(`${heard}00000000`), 0, heard.length];
  }
  const writer = new PackedWriter(heardBits + 2 * MAX_NOISE_BITS);
  writer.addNoise(random);
  writer.copy(source, start, heardBits, options.isInverted ?? false);
  writer.addNoise(random);
  const { bytes, bitCount } = writer;
  return { bits: bytes.subarray(0, Math.ceil(bitCount / 8)), bitCount };
}

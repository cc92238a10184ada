// What an antenna hands on from one passage over a balise or loop.
import type { Random } from '../random.js';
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

/** Noise, the telegram from a random bit on, and noise again: by default at most 1,392 bits. */
export function airGapStream(telegram: ShapedBits, random: Random, options: AirGapOptions = {}): AirGapStream {
  const { shapedBits, extraBits } = FORMATS[telegram.format];
  const heardBits = options.heardBits ?? shapedBits + extraBits + random.integer(0, MAX_SPARE_BITS);
  const heard = disturbed(repeated(telegram.shaped, random.integer(0, shapedBits - 1), heardBits), random, options);
  const [before, after] = [0, 1].map(() => noise(random, random.integer(0, MAX_NOISE_BITS)));
  const stream = `${before}${options.isInverted ? inverted(heard) : heard}${after}`;
  return { bits: packBits(stream), bitCount: stream.length };
}

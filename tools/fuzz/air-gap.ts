// Corrupted passages through the firmware's receiver: it must give what was sent, or nothing.
import { Random } from '../../host/base/random.js';
import { receive, type Received } from '../../host/jobs/telegram/receiver.js';
import { noise, type AirGapStream } from '../../host/protocol/telegram/air-gap.js';
import { FORMATS, bitsOf, inverted, repeated, type Bits, type Format } from '../../host/protocol/telegram/bits.js';
import { ALPHABET, WORD_BITS } from '../../host/protocol/telegram/conditions.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import type { FuzzTarget } from './property.js';
import { times, wildInteger } from './wild.js';

const TELEGRAMS_PER_CASE = 1000;
const WORDS = [...ALPHABET].map((word) => bitsOf(word, WORD_BITS));

const NOISE = noise(new Random(0), 2 ** 16);

/** The next two do the work of `noise` and `packBits` several times as fast, which ten million passages need. */
function someNoise(random: Random, bitCount: number): Bits {
  const from = random.integer(0, NOISE.length - bitCount);
  return NOISE.slice(from, from + bitCount);
}

const characters = Buffer.alloc(2 ** 15);
const fours = new Int32Array(characters.buffer, characters.byteOffset, characters.length / 4);
const bytes = new Uint8Array(characters.length / 8);

function streamOf(bits: Bits): AirGapStream {
  const byteCount = Math.ceil(characters.write(bits, 'latin1') / 8);
  // The product gathers the lowest bits of four characters in its top four.
  const nibble = (index: number): number => Math.imul((fours[index] ?? 0) & 0x01010101, 0x80402010) >>> 28;
  for (let index = 0; index < byteCount; index++) bytes[index] = (nibble(2 * index) << 4) | nibble(2 * index + 1);
  return { bits: bytes.subarray(0, byteCount), bitCount: bits.length };
}

interface Sent { format: Format; user: Bits; polarities: readonly [Bits, Bits] }

/** `other` is the telegram that a balise switches to, or that of its neighbour. */
type Corruption = (random: Random, bits: Bits, other: Bits) => Bits;

const replaced = (bits: Bits, at: number, count: number, by: Bits): Bits =>
  bits.slice(0, at) + by + bits.slice(at + count);
const flipped = (bits: Bits, at: number): Bits => replaced(bits, at, 1, bits[at] === '0' ? '1' : '0');
const placeIn = (random: Random, bits: Bits): number => random.integer(0, bits.length - 1);

const CORRUPTIONS: Readonly<Record<string, Corruption>> = {
  'bit errors'(random, bits) {
    const copy = Buffer.from(bits, 'latin1');
    for (let left = wildInteger(random, 1, 40); left > 0; left--) {
      const at = placeIn(random, bits);
      copy[at] = bits.charCodeAt(at) ^ 1;
    }
    return copy.toString('latin1');
  },
  bursts(random, bits) {
    const at = placeIn(random, bits);
    const length = Math.min(wildInteger(random, 2, 300), bits.length - at);
    const burst = random.chance(0.5) ? someNoise(random, length) : random.pick(['0', '1']).repeat(length);
    return replaced(bits, at, length, burst);
  },
  slips: (random, bits) => times(random.pick([1, 1, 2, 2, 3, 6]), () => wildInteger(random, 1, 11)).reduce(
    (slipped, count) => (random.chance(0.5) ? replaced(slipped, placeIn(random, slipped), count, '')
      : replaced(slipped, placeIn(random, slipped), 0, someNoise(random, count))), bits),
  splices(random, bits, other) {
    const at = placeIn(random, bits);
    return bits.slice(0, at) + other.slice(random.chance(0.5) ? at % other.length : placeIn(random, other));
  },
  truncations: (random, bits) => bits.slice(0, random.chance(0.2) ? FORMATS.short.shapedBits : placeIn(random, bits)),
  /** Valid words in place of others, which only the parity can notice. */
  'word swaps': (random, bits) => times(wildInteger(random, 1, 8), () => placeIn(random, bits)).reduce((swapped, at) =>
    replaced(swapped, at - (at % WORD_BITS), WORD_BITS, random.pick(WORDS)), bits),
};
const KINDS = Object.entries(CORRUPTIONS);

function sentOf(format: Format, user: Bits): Sent {
  const { shaped } = shape({ format, user });
  return { format, user, polarities: [shaped, inverted(shaped)] };
}

/** Of each format a random telegram, one that is mostly fill, and one that differs from that in a single bit. */
function telegramsOf(random: Random): Sent[] {
  return (['long', 'short'] as const).flatMap((format) => {
    const { userBits } = FORMATS[format];
    const filled = noise(random, random.integer(50, userBits)).padEnd(userBits, '1');
    return [noise(random, userBits), filled, flipped(filled, placeIn(random, filled))]
      .map((user) => sentOf(format, user));
  });
}

/**
 * Half of the corruptions hit the passage once. The others are in the telegram itself and so in each repetition, which
 * takes them past the receiver's search for repeating bits.
 */
function passageOf(random: Random, corrupt: Corruption, sent: Sent, other: Sent): Bits {
  const polarity = random.pick([0, 1] as const);
  const [bits, otherBits] = [sent.polarities[polarity], other.polarities[polarity]];
  const { shapedBits, extraBits } = FORMATS[sent.format];
  const mostSpareBits = random.chance(0.1) ? 8000 : random.pick([100, 2 * shapedBits]);
  const heardBits = shapedBits + extraBits + random.integer(0, mostSpareBits);
  const fromBit = random.chance(0.5) ? 0 : placeIn(random, bits);
  const heard = (telegram: Bits): Bits => repeated(telegram || '0', fromBit, heardBits);
  const clean = heard(bits);
  const passage = random.chance(0.5)
    ? heard(corrupt(random, bits, otherBits)) : corrupt(random, clean, other === sent ? clean : heard(otherBits));
  return passage === clean ? passageOf(random, corrupt, sent, other) : passage;
}

export function airGapTarget(receiver: (stream: AirGapStream) => Received = receive): FuzzTarget {
  return {
    cases: 200,
    mostSteps: 0,
    prepare: () => (random, _, tally) => {
      const telegrams = telegramsOf(random);
      for (let count = 0; count < TELEGRAMS_PER_CASE; count++) {
        const [kind, corrupt] = random.pick(KINDS);
        const sent = random.pick(telegrams);
        const other = kind === 'splices' ? random.pick(telegrams.filter((one) => one !== sent)) : sent;
        const passage = passageOf(random, corrupt, sent, other);
        const stream = someNoise(random, random.integer(0, 96)) + passage + someNoise(random, random.integer(0, 96));
        const received = receiver(streamOf(stream));
        if (received.refusal === undefined && received.user !== sent.user && received.user !== other.user) {
          throw new Error(`accepted with wrong content after ${kind}: ${stream}`);
        }
        const outcome = received.refusal === undefined ? 'accepted correctly' : 'refused';
        tally.add(outcome);
        tally.add(`${outcome}: ${sent.format}, ${kind}`);
        if (received.refusal !== undefined) tally.add(`refused at ${received.refusal}`);
      }
    },
  };
}

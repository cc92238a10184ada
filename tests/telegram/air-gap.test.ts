import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { receive, unshape } from '../../host/jobs/telegram/receiver.js';
import { airGapStream, noise } from '../../host/protocol/telegram/air-gap.js';
import {
  FORMATS, bitsOf, bitsOfHex, inverted, packBits, repeated, type Format,
} from '../../host/protocol/telegram/bits.js';
import { ALPHABET, failedConditions, wordsOf } from '../../host/protocol/telegram/conditions.js';
import { encodings, shape } from '../../host/protocol/telegram/shape.js';
import { lacksShared, sharedPath } from '../support/needs.js';

const text = (name: string) => readFileSync(sharedPath(`data/eurobalise/${name}`), 'utf8');
const data = (name: string) => JSON.parse(text(name));
const hear = (stream: string) => receive({ bits: packBits(stream), bitCount: stream.length });
const ALL_ONES = { format: 'long' as const, user: '1'.repeat(830) };

function sample(format: Format, seed: number) {
  const user = noise(new Random(seed), FORMATS[format].userBits);
  return { ...shape({ format, user }), accepted: { format, user, isInverted: false } };
}

/** The distinct verdicts over all cyclic shifts. */
function verdicts(format: Format, shaped: string) {
  const all = Array.from(shaped, (_, shift) =>
    JSON.stringify(unshape({ format, shaped: repeated(shaped, shift, shaped.length) })));
  return [...new Set(all)].map((verdict) => JSON.parse(verdict));
}

describe.skipIf(lacksShared('the recorded Eurobalise telegrams'))('recorded telegrams', () => {
  it('have the alphabet of annex B2', () => {
    expect([...ALPHABET]).toEqual(text('substitution-words.txt').trim().split('\n').map(Number));
  });

  it('[ZBMS-14.1] decode or are refused as recorded, at every shift and inverted', () => {
    const cases = [...data('pairs.json'), ...data('nonconforming.json')];
    expect(cases).toHaveLength(12);
    for (const { format, shaped_hex, user_hex, receiver, inverted: wasInverted, conditions_failed } of cases) {
      const shaped = bitsOfHex(shaped_hex, FORMATS[format].shapedBits);
      const refusal = /^rejects: (\w+)/.exec(receiver)?.[1];
      const user = bitsOfHex(user_hex, FORMATS[format].userBits);
      expect(verdicts(format, shaped)).toEqual([refusal ? { refusal } : { format, user, isInverted: wasInverted }]);
      expect(verdicts(format, inverted(shaped)))
        .toEqual([refusal ? { refusal } : { format, user, isInverted: !wasInverted }]);
      if (conditions_failed) expect(failedConditions(wordsOf(shaped))).toEqual(conditions_failed);
    }
  });

  it.each(['long', 'short'] as const)('of another encoder decode at every shift and conform: %s', (format) => {
    const cases = data('peer-encoded.json')[format];
    expect(cases).toHaveLength(100);
    for (const { user_hex, shaped_hex } of cases) {
      const shaped = bitsOfHex(shaped_hex, FORMATS[format].shapedBits);
      const user = bitsOfHex(user_hex, FORMATS[format].userBits);
      expect(verdicts(format, shaped)).toEqual([{ format, user, isInverted: false }]);
      expect(failedConditions(wordsOf(shaped))).toEqual([]);
    }
  }, 60_000);

  it('are among the encodings of their user bits', () => {
    for (const { format, user_hex, shaped_hex, B, E } of data('pairs.json')) {
      const found = [...encodings({ format, user: bitsOfHex(user_hex, FORMATS[format].userBits) })]
        .find(({ scramblingBits, extraShapingBits }) => scramblingBits === B && extraShapingBits === E);
      expect(found?.shaped).toBe(bitsOfHex(shaped_hex, FORMATS[format].shapedBits));
    }
  }, 30_000);

  it('number exactly 474 for 830 ones', () => {
    const found = [...encodings(ALL_ONES)].map((each) => [each.scramblingBits, each.extraShapingBits]);
    expect(found).toHaveLength(474);
    expect(found).toEqual(data('all-ones-474.json').B_E);
  });

  it.each(['off-synch', 'aperiodicity', 'under-sampling'])('that fail only %s are still received', (condition) => {
    const cases = data('made-here-single-condition-failures.json').cases[condition];
    expect(cases.length).toBeGreaterThan(4);
    for (const { shaped_hex, user_hex } of cases) {
      const shaped = bitsOfHex(shaped_hex, 1023);
      expect(failedConditions(wordsOf(shaped))).toEqual([condition]);
      const user = user_hex ? bitsOfHex(user_hex, 830) : ALL_ONES.user;
      expect(verdicts('long', shaped)).toEqual([{ format: 'long', user, isInverted: false }]);
    }
  });
});

describe.each(['long', 'short'] as const)('the receiver, %s format', (format) => {
  const { shapedBits, extraBits } = FORMATS[format];
  const windowBits = shapedBits + extraBits;
  const telegram = sample(format, 1);
  const heard = (length: number) => repeated(telegram.shaped, 123, length);
  /** A window that no neighbouring bit lengthens by chance. */
  const exactly = (length: number) =>
    inverted(telegram.shaped[122]) + heard(length) + inverted(heard(length + 1).slice(-1));

  it('[ZBMS-14.1] finds a telegram between noise, from any bit and in either polarity', () => {
    const random = new Random(2);
    for (let round = 0; round < 500; round++) {
      const { accepted, ...shaped } = sample(format, round);
      const isInverted = random.chance(0.5);
      expect(receive(airGapStream(shaped, random, { isInverted }))).toEqual({ ...accepted, isInverted });
    }
  });

  it('needs all the extra bits', () => {
    for (let lead = 0; lead < 70; lead++) {
      const before = noise(new Random(lead), lead);
      expect(hear(before + exactly(windowBits))).toEqual(telegram.accepted);
      expect(hear(before + exactly(windowBits - 1))).toEqual({ refusal: 'extra-bits' });
    }
  });

  it('needs two whole telegrams from bit 7500 on', () => {
    const from = (bit: number, length: number) => hear(noise(new Random(3), bit - 1) + exactly(length));
    expect(from(7499, windowBits)).toEqual(telegram.accepted);
    expect(from(7499, windowBits + 200)).toEqual(telegram.accepted);
    expect(from(7500, 2 * shapedBits - 1)).toEqual({ refusal: 'extra-bits' });
    expect(from(7500, 2 * shapedBits)).toEqual(telegram.accepted);
  });

  it('refuses a window with any one bit wrong', () => {
    const clean = heard(windowBits);
    for (let bit = 0; bit < windowBits; bit++) {
      const isRepeated = bit < extraBits || bit >= shapedBits;
      expect(hear(clean.slice(0, bit) + inverted(clean[bit]) + clean.slice(bit + 1)))
        .toEqual({ refusal: isRepeated ? 'extra-bits' : 'parity' });
    }
  });

  it('gives the right telegram or none under bit errors and slips', () => {
    const random = new Random(4);
    const results = Array.from({ length: 3000 }, () => receive(airGapStream(telegram, random, {
      bitErrors: random.integer(0, 4), bitSlips: random.integer(0, 2), heardBits: 2 * windowBits,
    })));
    const accepted = results.filter((result) => !result.refusal);
    expect(new Set(accepted.map((result) => result.user))).toEqual(new Set([telegram.accepted.user]));
    expect(results.length - accepted.length).toBeGreaterThan(1000);
  });

  it.each(['long', 'short'] as const)('takes the newer telegram after a switch to a %s one', (newFormat) => {
    const next = sample(newFormat, 5);
    for (const gap of ['0'.repeat(75), '1'.repeat(128)]) {
      expect(hear(heard(1500) + gap + repeated(next.shaped, 7, 1100))).toEqual(next.accepted);
      expect(hear(heard(1500) + gap + repeated(next.shaped, 7, 400))).toEqual(telegram.accepted);
    }
  });

  it('finds a telegram before a long silence', () => {
    expect(hear(heard(windowBits) + '0'.repeat(8000))).toEqual(telegram.accepted);
    expect(hear(heard(windowBits) + noise(new Random(8), 16_000))).toEqual(telegram.accepted);
    expect(hear(heard(24_000))).toEqual(telegram.accepted);
  });

  /** Changes the telegram by a multiple of f·g, worked out here by long division, so parity and sync still hold. */
  function withValidCheck(change: (body: string) => string) {
    const product = { long: [0x6dfn, 0xb88739a7a2ed523ba13n], short: [0x5abn, 0x9f790c2fef7ca4a3c4bn] }[format];
    let divisor = 0n;
    for (let bit = 0n; bit <= 10n; bit++) if ((product[0] >> bit) & 1n) divisor ^= product[1] << bit;
    const body = change(telegram.shaped.slice(0, -85));
    let rest = BigInt(`0b${body}`) << 85n;
    for (let bit = BigInt(shapedBits); bit >= 85n; bit--) if ((rest >> bit) & 1n) rest ^= divisor << (bit - 85n);
    return body + (rest ^ product[1]).toString(2).padStart(85, '0');
  }

  it('refuses a word outside the alphabet, and unknown control bits', () => {
    const isValid = (bits: string) => !failedConditions(wordsOf(bits)).includes('alphabet');
    /** Tries other words before the control bits until the last ten words are valid. */
    function refusalOf(firstWord: number, controlWord: number) {
      const random = new Random(7);
      const word = () => bitsOf(random.pick([...ALPHABET]), 11);
      for (;;) {
        const shaped = withValidCheck((body) =>
          bitsOf(firstWord, 11) + body.slice(11, -47) + word() + word() + bitsOf(controlWord, 11) + body.slice(-14));
        if (isValid(shaped.slice(-110))) return unshape({ format, shaped }).refusal;
      }
    }
    const controlWord = (bits: number) => ALPHABET.find((word) => word >> 8 === bits);
    expect(refusalOf(ALPHABET[0], controlWord(0b001))).toBeUndefined();
    expect(refusalOf(0, controlWord(0b001))).toBe('alphabet');
    for (const bits of [0b000, 0b010, 0b011, 0b111]) {
      expect(refusalOf(ALPHABET[0], controlWord(bits))).toBe('control-bits');
    }
  }, 30_000);
});

it('refuses noise, silence and empty streams', () => {
  expect(hear(noise(new Random(6), 24_000))).toEqual({ refusal: 'extra-bits' });
  expect(hear('')).toEqual({ refusal: 'extra-bits' });
  for (const pattern of ['0', '1']) expect(hear(pattern.repeat(24_000))).toEqual({ refusal: 'sync' });
});

// Fills the records of layouts/*.yaml with wild values, inside or outside the ranges that are written there.
import type { Random } from '../../host/base/random.js';
import { readLayouts } from '../layouts/model.js';
import { times, wildInteger } from './wild.js';

const RECORDS = new Map(readLayouts('layouts').flatMap(({ records }) => records).map((one) => [one.name, one]));

interface Scalar { offset: number; bytes: number; whole: readonly [number, number]; allowed: readonly [number, number] }

function scalarsOf(name: string, base = 0): Scalar[] {
  const record = RECORDS.get(name);
  if (!record) throw new Error(`there is no record ${name}`);
  return record.fields.flatMap(({ type, count = 1, offset: first, elementBytes: bytes, range }) =>
    times(count, (index) => base + first + index * bytes).flatMap((offset) => {
      if (RECORDS.has(type)) return scalarsOf(type, offset);
      const lowest = type.startsWith('i') ? -(2 ** (8 * bytes - 1)) : 0;
      const whole = [lowest, lowest + 2 ** (8 * bytes) - 1] as const;
      return [{ offset, bytes, whole, allowed: range ?? whole }];
    }));
}

function put(record: Uint8Array, { offset, bytes }: Scalar, value: number): void {
  for (let index = 0; index < bytes; index++) record[offset + index] = value >> (8 * index);
}

/** A copy in which about that share of the values is new, and within its range. */
export function wildRecord(random: Random, name: string, sound: Uint8Array, share: number): Uint8Array {
  const record = sound.slice();
  for (const scalar of scalarsOf(name)) {
    if (random.chance(share)) put(record, scalar, wildInteger(random, ...scalar.allowed));
  }
  return record;
}

/** A copy with one value outside its range. */
export function recordOutOfRange(random: Random, name: string, sound: Uint8Array): Uint8Array {
  const outside = scalarsOf(name).flatMap((scalar) => {
    const { whole: [lowest, highest], allowed: [low, high] } = scalar;
    return [{ scalar, from: lowest, to: low - 1 }, { scalar, from: high + 1, to: highest }];
  });
  const { scalar, from, to } = random.pick(outside.filter((values) => values.from <= values.to));
  const record = sound.slice();
  put(record, scalar, wildInteger(random, from, to));
  return record;
}

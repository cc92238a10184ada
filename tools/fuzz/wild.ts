// Numbers and bytes that favour the edges, where parsers go wrong.
import type { Random } from '../../host/base/random.js';

export function times<T>(count: number, make: (index: number) => T): T[] {
  const made = [];
  for (let index = 0; index < count; index++) made.push(make(index));
  return made;
}

/** An end of the range, or a distance from the lower end whose every order of magnitude is as likely. */
export function wildInteger(random: Random, low: number, high: number): number {
  const choice = random.integer(0, 9);
  if (choice < 2) return low;
  if (choice < 4) return Math.max(low, high - random.pick([0, 0, 1]));
  if (choice < 6) return random.integer(low, high);
  return Math.min(high, low + Math.floor((high - low + 1) ** random.between(0, 1)));
}

export const wildWord = (random: Random): number =>
  (random.chance(0.2) ? 2 ** 31 - random.integer(0, 1) : wildInteger(random, 0, 2 ** 32 - 1));

export function wildBytes(random: Random, length: number): Uint8Array {
  const [zeroShare, mask] = [random.pick([0, 0, 0.5, 0.8, 1]), random.pick([3, 15, 255, 255])];
  return new Uint8Array(length).map(() => (random.chance(zeroShare) ? 0 : random.word() & mask));
}

/** A copy that differs: with bits flipped, or with a stretch overwritten, lost or added. `bytes` is not empty. */
export function damaged(random: Random, bytes: Uint8Array): Uint8Array {
  const at = random.integer(0, bytes.length - 1);
  const length = wildInteger(random, 1, bytes.length - at);
  const [replacement, replacedBytes] = random.pick<() => [Uint8Array, number]>([
    () => [Uint8Array.of((bytes[at] ?? 0) ^ (1 << random.integer(0, 7))), 1],
    () => [wildBytes(random, length), length],
    () => [new Uint8Array(), length],
    () => [wildBytes(random, length), 0],
  ])();
  const copy = Buffer.concat([bytes.subarray(0, at), replacement, bytes.subarray(at + replacedBytes)]);
  return copy.subarray(0, bytes.length).equals(bytes) ? damaged(random, bytes) : Uint8Array.from(copy);
}

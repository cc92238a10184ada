// Conversions between the units of input files and the firmware's integers.

/** Decimal input such as 4.35 is not exact in binary; without this, rounding it down could lose a whole unit. */
const SLACK = 1e-6;

export const roundDown = (value: number): number => Math.floor(value + SLACK);
export const roundUp = (value: number): number => Math.ceil(value - SLACK) + 0;

export const kmhToMs = (kmh: number): number => kmh / 3.6;
export const msToKmh = (ms: number): number => ms * 3.6;

/** For limits, so it rounds down. */
export const kmhToMmS = (kmh: number): number => roundDown(kmh / 0.0036);
export const mmSToKmh = (mmS: number): number => mmS * 0.0036;

export function roundTo(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}

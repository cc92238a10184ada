// A traction system, as M_VOLTAGE × 1024 + NID_CTRACTION.
import { Voltage } from '../../../generated/etcs';
import { bits, readBelow } from './incoming';

/** M_TRACTION of version 1, each with its M_VOLTAGE and NID_CTRACTION (SUBSET-026 6.6.3.2.3, table 13). */
const TRANSLATIONS = memory.data<u8>([
  0, 0, 0,   1, 3, 10,   2, 1, 12,   3, 1, 13,   5, 4, 14,   6, 4, 1,   7, 1, 2,   8, 1, 3,
  11, 2, 19,   12, 2, 20,   13, 2, 21,   15, 2, 22,   26, 1, 11,   31, 1, 18,   32, 3, 15,   33, 3, 16,
  34, 1, 17,   41, 2, 4,   42, 2, 5,   43, 2, 6,   44, 2, 7,   45, 2, 8,   46, 2, 9,
]);
const TRANSLATION_COUNT = 23;

/** `isOld` for M_TRACTION. */
export function readTractionSystem(isOld: bool): i32 {
  if (!isOld) {
    const voltage = readBelow(4, Voltage.Unknown);
    return voltage == Voltage.None ? 0 : (voltage << 10) | bits.read(10);
  }
  const code = bits.read(8);
  for (let row = TRANSLATIONS; row < TRANSLATIONS + 3 * TRANSLATION_COUNT; row += 3) {
    if (<i32>load<u8>(row) == code) return (<i32>load<u8>(row, 1) << 10) | <i32>load<u8>(row, 2);
  }
  return Voltage.Unknown << 10;
}

export function voltageOf(system: i32): Voltage {
  return system >> 10;
}

// The limits that the packets of a track description set for one train (3.11).
import { kmhToMs } from '../../../../base/units.js';
import { TrainLabel, type EtcsTrainData } from '../../../../generated/etcs.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import type { Consist } from '../../../../railway/consist.js';
import type { Limit } from '../../../../railway/route.js';
import { decelerationSteps } from '../../../../railway/vehicle.js';
import { entriesOf, listOf, metres, withMargins } from './terms.js';

const END_OF_PROFILE = 127;
/** NC_CDTRAIN by `TrainLabel` (CCS-024). */
const CANT_CODES: Partial<Record<number, number>> = {
  [TrainLabel.Pass3]: 3, [TrainLabel.Tilt1]: 4, [TrainLabel.Tilt2]: 5, [TrainLabel.Tilt3]: 6, [TrainLabel.Tilt4]: 7,
  [TrainLabel.Tilt5]: 8, [TrainLabel.Tilt6]: 9, [TrainLabel.Tilt7]: 10, [TrainLabel.Fp3]: 2, [TrainLabel.Fp4]: 3,
  [TrainLabel.Fg3]: 2, [TrainLabel.Fg4]: 3,
};
/** NC_DIFF by `BrakePosition`. */
const KIND_CODES = [2, 0, 1];

const speedOf = ({ V_DIFF }: Fields): number => 5 * Number(V_DIFF);

/** 3.11.3.2. The categories of system version 1 are not told apart: the highest of them counts. */
function staticKmh(entry: Fields, { label, brakePosition }: EtcsTrainData): number {
  const [categories, cant] = [listOf(entry, 'categories'), CANT_CODES[label]];
  const basicKmh = 5 * Number(entry.V_STATIC);
  if (cant === undefined || categories.some(({ Q_DIFF }) => Q_DIFF === undefined)) {
    return Math.max(basicKmh, ...categories.map(speedOf));
  }
  const [byCant] = categories.filter(({ NC_CDDIFF }) => Number(NC_CDDIFF) <= cant)
    .sort((a, b) => Number(b.NC_CDDIFF) - Number(a.NC_CDDIFF));
  const byKind = categories.filter(({ NC_DIFF }) => NC_DIFF === KIND_CODES[brakePosition]);
  const isReplaced = byKind.some(({ Q_DIFF }) => Q_DIFF === 1);
  return Math.min(isReplaced ? Infinity : byCant ? speedOf(byCant) : basicKmh, ...byKind.map(speedOf));
}

/** Packet 27. */
export function staticLimits(packet: Fields, originM: number, train: EtcsTrainData): Limit[] {
  const entries = entriesOf(packet, originM, 'D_STATIC');
  return entries.flatMap(([entry, fromM], index) => (entry.V_STATIC === END_OF_PROFILE ? [] : {
    fromM, toM: entries[index + 1]?.[1] ?? Infinity, kmh: staticKmh(entry, train), includesLength: entry.Q_FRONT === 0,
  }));
}

/** By how much the train is heavier than an entry says, in the unit of the entry's system version. */
export const excessLoad = ({ M_AXLELOADCAT, M_AXLELOAD }: Fields, train: EtcsTrainData): number =>
  (M_AXLELOAD === undefined ? train.axleLoadCategory : train.axleLoadHalfT) - Number(M_AXLELOAD ?? M_AXLELOADCAT);

/** Packet 51. */
export function axleLoadLimits(packet: Fields, originM: number, train: EtcsTrainData): Limit[] {
  return entriesOf(packet, originM, 'D_AXLELOAD').map(([entry, fromM]) => ({
    fromM,
    toM: fromM + metres(packet, entry.L_AXLELOAD),
    kmh: 5 * Math.min(...listOf(entry, 'categories').filter((one) => excessLoad(one, train) >= 0)
      .map(({ V_AXLELOAD }) => Number(V_AXLELOAD))),
    includesLength: entry.Q_FRONT === 0,
  }));
}

/** Packet 52: the highest speed from whose emergency margin even the best of the train's brakes stops it in time. */
export function brakingLimits(packet: Fields, originM: number, { adhesionBrakes: { emergency } }: Consist): Limit[] {
  const strongestMs2 = Math.max(...decelerationSteps(emergency).map(({ ms2 }) => ms2));
  return entriesOf(packet, originM, 'D_PBDSR').map(([entry, fromM]) => {
    const ms2 = strongestMs2 + (entry.Q_GDIR ? 9.81e-3 * Number(entry.G_PBDSR) : 0);
    const stops = (kmh: number): boolean => {
      const speedMs = kmhToMs(withMargins(kmh).brakeKmh);
      return speedMs * emergency.build_up_s + speedMs ** 2 / (2 * ms2) <= metres(packet, entry.D_PBD);
    };
    let kmh = 0;
    while (stops(kmh + 5)) kmh += 5;
    return { fromM, toM: fromM + metres(packet, entry.L_PBDSR), kmh, includesLength: false };
  });
}

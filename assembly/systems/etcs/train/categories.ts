// CCS-024: between the Swiss train categories and NC_TRAIN, label, axle load and top speed.
import {
  AxleLoadCategory, Baseline, BrakePosition, EtcsOption, EtcsReason, EtcsTrainData, SwissCategory, TrainLabel,
} from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { hasOption, settings } from './settings';

/** NC_DIFF of system version 1, which is also the bit in NC_TRAIN. */
export const FREIGHT_P_BIT = 9;
const FREIGHT_G_BIT = 10;
const PASSENGER_BIT = 11;

/** The cant deficiency in mm of each bit of NC_TRAIN, or 0. */
const CANT_BY_BIT = memory.data<u16>([275, 80, 100, 130, 150, 165, 180, 225, 300, 0, 0, 0, 245, 210, 0, 0]);
/** By `TrainLabel`: its bit for cant deficiency. */
const BIT_BY_LABEL = memory.data<u8>([15, 4, 5, 6, 13, 7, 12, 0, 8, 3, 4, 3, 4]);
/** By `AxleLoadCategory`, in half tonnes. */
const LOAD_BY_CATEGORY = memory.data<u8>([32, 34, 36, 36, 40, 40, 40, 45, 45, 45, 45, 50, 50]);

const N_LABELS = (1 << TrainLabel.Tilt7) | (1 << TrainLabel.Tilt6);
const W_LABELS = (1 << TrainLabel.Tilt5) | (1 << TrainLabel.Tilt4) | (1 << TrainLabel.Tilt3);
const R18_LABELS = (1 << TrainLabel.Tilt2) | (1 << TrainLabel.Tilt1) | (1 << TrainLabel.Pass3);
const FAST_FREIGHT_LABELS = (1 << TrainLabel.Fp4) | (1 << TrainLabel.Fg4);
const A_LABELS = (1 << TrainLabel.Fp3) | (1 << TrainLabel.Fg3) | (1 << TrainLabel.None);

@unmanaged
class Row {
  labels: i32;
  leastHalfT: i32;
  mostHalfT: i32;
  topKmh: i32;
}

/** Table 1, in the order of `SwissCategory` from N≤17t. Where two rows fit, the first is the train's category. */
const TABLE = memory.data<i32>([
  N_LABELS, 1, 34, 250,
  N_LABELS, 35, 36, 250,
  W_LABELS, 1, 40, 200,
  R18_LABELS, 1, 36, 250,
  R18_LABELS | FAST_FREIGHT_LABELS, 1, 40, 200,
  A_LABELS, 1, 40, 140,
  A_LABELS | FAST_FREIGHT_LABELS, 41, 45, 100,
  A_LABELS | FAST_FREIGHT_LABELS, 46, 80, 60,
]);

function rowOf(category: SwissCategory): Row {
  return changetype<Row>(TABLE + <usize>(category - SwissCategory.N17) * offsetof<Row>());
}

export function cantOfBitMm(bit: i32): i32 {
  return <i32>load<u16>(CANT_BY_BIT + <usize>(bit & 15) * 2);
}

export function cantOfLabelMm(label: TrainLabel): i32 {
  return cantOfBitMm(<i32>load<u8>(BIT_BY_LABEL + <usize>label));
}

/** NC_CDTRAIN and NC_CDDIFF count the cant deficiencies from the lowest. */
export function cantCodeOf(cantMm: i32): i32 {
  let code = 0;
  for (let bit = 0; bit < 15; bit++) code += <i32>(cantOfBitMm(bit) != 0 && cantOfBitMm(bit) < cantMm);
  return code;
}

function loadOfHalfT(category: AxleLoadCategory): i32 {
  return <i32>load<u8>(LOAD_BY_CATEGORY + <usize>category);
}

/** The first category that bears the load (SUBSET-026 6.6.3.2.3.7). */
function categoryOfLoad(halfT: i32): AxleLoadCategory {
  let category = AxleLoadCategory.A;
  while (category < AxleLoadCategory.E4 && loadOfHalfT(category) < halfT) category++;
  return category;
}

function ncTrainOf(label: TrainLabel): i32 {
  if (label == TrainLabel.None) return 0;
  const kindBit = label >= TrainLabel.Fg3 ? FREIGHT_G_BIT : label >= TrainLabel.Fp3 ? FREIGHT_P_BIT : PASSENGER_BIT;
  return (1 << kindBit) | (1 << <i32>load<u8>(BIT_BY_LABEL + <usize>label));
}

/** Tilting trains get the best label that they are authorised for; freight trains always get FP. */
function labelFor(category: SwissCategory, position: BrakePosition): TrainLabel {
  if (category >= SwissCategory.A) return TrainLabel.Fp3;
  if (category == SwissCategory.R && position != BrakePosition.Passenger) return TrainLabel.Fp4;
  if (category >= SwissCategory.R18) return TrainLabel.Pass3;
  const labels = rowOf(category).labels;
  let label = 31 - clz(labels);
  while (label > ctz(labels) && cantOfLabelMm(label) > settings.cantDeficiencyMm) label--;
  return label;
}

/** Table 2. A freight train in G gets FP too, unless the vehicle may use FG. */
function labelOfPosition(position: BrakePosition): TrainLabel {
  if (position == BrakePosition.Passenger) return TrainLabel.Pass3;
  return position == BrakePosition.FreightG && hasOption(EtcsOption.FreightG) ? TrainLabel.Fg3 : TrainLabel.Fp3;
}

/** A category stands for its heaviest train. So N≤17t is 17 t, which keeps TILT 7 off the overspeed profile. */
function fillFromCategory(data: EtcsTrainData): void {
  const row = rowOf(data.category);
  data.label = labelFor(data.category, data.brakePosition);
  data.axleLoadHalfT = min(row.mostHalfT, max(loadOfHalfT(AxleLoadCategory.E5), settings.axleLoadHalfT));
  let heaviest = AxleLoadCategory.E5;
  while (loadOfHalfT(heaviest) > data.axleLoadHalfT) heaviest--;
  data.axleLoadCategory = heaviest;
  data.maxSpeedKmh = min(data.maxSpeedKmh, row.topKmh);
}

function findCategory(data: EtcsTrainData): SwissCategory {
  for (let category = SwissCategory.N17; category <= SwissCategory.E; category++) {
    const row = rowOf(category);
    const fitsLoad = data.axleLoadHalfT >= row.leastHalfT && data.axleLoadHalfT <= row.mostHalfT;
    if (fitsLoad && ((row.labels >> data.label) & 1) != 0) return category;
  }
  return SwissCategory.None;
}

function isAuthorised(data: EtcsTrainData): bool {
  const isTooFast = hasOption(EtcsOption.TableSpeeds) && data.maxSpeedKmh > rowOf(data.category).topKmh;
  return ((settings.categories >> data.category) & 1) != 0 && !isTooFast &&
    cantOfLabelMm(data.label) <= settings.cantDeficiencyMm && data.axleLoadHalfT >= settings.axleLoadHalfT;
}

/** Fills in what follows from the driver's choice. Returns why the result is not allowed, if it is not. */
export function resolveCategory(data: EtcsTrainData): i32 {
  if (data.category != SwissCategory.None) fillFromCategory(data);
  else if (data.axleLoadHalfT == 0) data.axleLoadHalfT = loadOfHalfT(data.axleLoadCategory);
  else data.axleLoadCategory = categoryOfLoad(data.axleLoadHalfT);
  if (data.label == TrainLabel.ByPosition) data.label = labelOfPosition(data.brakePosition);
  data.ncTrain = ncTrainOf(data.label);
  data.category = findCategory(data);
  const lacksLabel = data.label == TrainLabel.None && settings.baseline != Baseline.Srs222;
  if (data.category == SwissCategory.None || lacksLabel) return EtcsReason.CategoryNotListed;
  if (data.label == TrainLabel.Tilt7 && data.axleLoadCategory == AxleLoadCategory.A) {
    return EtcsReason.OverspeedCombination;
  }
  if (data.label >= TrainLabel.Fg3 && !hasOption(EtcsOption.FreightG)) return EtcsReason.FreightLabelRefused;
  return isAuthorised(data) ? Reason.None : EtcsReason.CategoryNotAuthorised;
}

// Static speed by train category, speed by axle load and temporary restrictions (SUBSET-026 3.11).
import { FAR_MM } from '../../../supervision/kinematics';
import { Source, restrictions } from '../../../supervision/restrictions';
import {
  readRevocation, revokeTemporaryRestriction, temporaryRestriction,
} from '../../../supervision/temporary-restrictions';
import { withMargins } from '../curves/margins';
import {
  bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readScale, readSpeedMmS, speedOfCode,
} from '../language/incoming';
import { FREIGHT_P_BIT, cantCodeOf, cantOfBitMm, cantOfLabelMm } from '../train/categories';
import { inForce } from '../train/train-data';
import { speedCoverage } from './coverage';
import { EtcsSource } from './sources';

const PROFILE_ENDS = 127;
const NO_SPEED = i32.MAX_VALUE;

/** Q_DIFF */
const enum Difference { Cant, Replacing, Additional }

/** 3.11.3.2.3 to 6: the best cant deficiency that the train reaches, and every other category that it belongs to. */
function readCategorySpeeds(basicMmS: i32): i32 {
  const ownCantMm = cantOfLabelMm(inForce.label);
  let cantMmS = basicMmS;
  let bestCode = -1;
  let otherMmS = NO_SPEED;
  let isReplaced = false;
  for (let left = bits.read(5); left > 0; left--) {
    let kind = incoming.major == 2 ? readBelow(2, 3) : Difference.Replacing;
    let code = bits.read(4);
    if (incoming.major == 2) {
      incoming.expect(code <= (kind == Difference.Cant ? 10 : 2));
      if (kind != Difference.Cant) code += FREIGHT_P_BIT;
    } else if (cantOfBitMm(code) != 0) {
      kind = Difference.Cant;
      code = cantCodeOf(cantOfBitMm(code));
    }
    const speedMmS = readSpeedMmS();
    if (kind == Difference.Cant) {
      if (ownCantMm == 0 || code > cantCodeOf(ownCantMm) || code <= bestCode) continue;
      bestCode = code;
      cantMmS = speedMmS;
    } else if ((inForce.ncTrain >> code) & 1) {
      otherMmS = min(otherMmS, speedMmS);
      if (kind == Difference.Replacing) isReplaced = true;
    }
  }
  return isReplaced ? otherMmS : min(cantMmS, otherMmS);
}

/** Packet 27. */
export function readStaticSpeeds(): void {
  readScale();
  let distanceMm: i64 = 0;
  let startMm = FAR_MM;
  let openFromMm: i64 = 0;
  let openMmS = NO_SPEED;
  let includesLength = false;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    distanceMm += readDistanceMm();
    if (left < 0) startMm = origin.minMm + distanceMm;
    if (incoming.isApplying && left < 0) restrictions.removeFrom(Source.Line, startMm);
    addLimit(Source.Line, openFromMm, origin.maxMm + distanceMm, openMmS, includesLength);
    const code = bits.read(7);
    includesLength = !bits.readFlag();
    const speedMmS = readCategorySpeeds(code == PROFILE_ENDS ? 0 : speedOfCode(code));
    incoming.expect(code != PROFILE_ENDS || left <= 1);
    openFromMm = origin.minMm + distanceMm;
    openMmS = code == PROFILE_ENDS ? NO_SPEED : speedMmS;
  }
  addLimit(Source.Line, openFromMm, FAR_MM, openMmS, includesLength);
  if (incoming.isApplying) speedCoverage.replace(startMm, openMmS == NO_SPEED ? openFromMm : FAR_MM);
}

function addLimit(source: i32, fromMm: i64, toMm: i64, speedMmS: i32, includesLength: bool): void {
  if (incoming.isApplying && speedMmS != NO_SPEED) {
    restrictions.add(source, fromMm, toMm, withMargins(speedMmS), includesLength);
  }
}

/** 3.11.4.3: the lowest speed of all the loads that the train reaches. */
function readAxleLoadSpeeds(): i32 {
  const ownLoad = incoming.major == 2 ? inForce.axleLoadCategory : inForce.axleLoadHalfT;
  let lowestMmS = NO_SPEED;
  for (let left = bits.read(5); left > 0; left--) {
    const load = bits.read(7);
    const speedMmS = readSpeedMmS();
    if (load <= ownLoad) lowestMmS = min(lowestMmS, speedMmS);
  }
  return lowestMmS;
}

/** Packet 51. */
export function readAxleLoadProfile(): void {
  readScale();
  const isReset = bits.readFlag();
  let distanceMm: i64 = 0;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    distanceMm += readDistanceMm();
    const fromMm = origin.minMm + distanceMm;
    if (incoming.isApplying && left < 0) restrictions.removeFrom(EtcsSource.AxleLoad, fromMm);
    if (isReset && incoming.major == 2) return;
    const toMm = origin.maxMm + distanceMm + readDistanceMm();
    const includesLength = !bits.readFlag();
    const speedMmS = readAxleLoadSpeeds();
    if (!isReset) addLimit(EtcsSource.AxleLoad, fromMm, toMm, speedMmS, includesLength);
  }
}

/** Packet 65. */
export function readTemporaryRestriction(): void {
  incoming.expect(temporaryRestriction.read(bits));
  if (incoming.isApplying) temporaryRestriction.store(origin, withMargins(temporaryRestriction.speedMmS));
}

/** Packet 66. */
export function readTemporaryRevocation(): void {
  const id = readRevocation(bits);
  if (incoming.isApplying) revokeTemporaryRestriction(id);
}

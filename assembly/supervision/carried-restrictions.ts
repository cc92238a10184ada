// Restrictions that outlast a cab: when one is opened the count of locations begins anew, and they move into it.
import { Cab } from '../generated/frames';
import { position } from '../odometry/position';
import { TURNED, restrictionRows, restrictions } from './restrictions';
import { train } from './train';

/** Call once all rows without an end are gone. After a change of ends the front is where the rear was. */
export function faceWithRestrictions(cab: Cab): void {
  const isTurn = cab != position.cab;
  const oldFrontMm = position.frontMm;
  restrictions.widen(position.frontMaxMm - oldFrontMm, oldFrontMm - position.frontMinMm);
  position.face(cab);
  const shiftMm = position.frontMm - oldFrontMm;
  const mirrorMm = position.frontMm + oldFrontMm - train.lengthMm;
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.within(index);
    const fromMm = row.fromMm;
    row.fromMm = isTurn ? mirrorMm - row.toMm : fromMm + shiftMm;
    row.toMm = isTurn ? mirrorMm - fromMm : row.toMm + shiftMm;
    if (isTurn) row.source ^= TURNED;
  }
}

/** For new track data, which speak for all the track in their direction, and for `source` from `fromMm` on. */
export function dropSuperseded(source: i32, fromMm: i64): void {
  for (let index = restrictionRows.count - 1; index >= 0; index--) {
    const row = restrictionRows.within(index);
    if (row.source >= TURNED || (<i32>row.source == source && row.fromMm >= fromMm)) restrictionRows.remove(index);
  }
}

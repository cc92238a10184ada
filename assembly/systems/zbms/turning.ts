// A cab is opened: the count of locations begins anew, and all that the unit knows by place moves into it.
import { position } from '../../odometry/position';
import { TURNED, restrictionRows, restrictions } from '../../supervision/restrictions';
import { train } from '../../supervision/train';
import { cabs } from '../../unit/cabs';
import { area } from './area';
import { magnets } from './magnets';
import { rackPlace } from './rack-place';
import { boundaries } from './system-boundaries';

/** Only restrictions that outlast the line data are left by now, and each of them has an end. */
function moveRestrictions(oldFrontMm: i64, isTurn: bool): void {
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

export function faceActiveCab(): void {
  const isTurn = cabs.active != position.cab;
  // Magnets speak for the direction that the train faced when it met them.
  if (isTurn) magnets.close();
  const oldFrontMm = position.frontMm;
  restrictions.widen(position.frontMaxMm - oldFrontMm, oldFrontMm - position.frontMinMm);
  position.face(cabs.active);
  moveRestrictions(oldFrontMm, isTurn);
  if (!isTurn) return;
  rackPlace.turn();
  area.turn();
  boundaries.turn();
}

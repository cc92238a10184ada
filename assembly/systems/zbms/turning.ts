// A cab is opened: the count of locations begins anew, and all that the unit knows by place moves into it.
import { position } from '../../odometry/position';
import { faceWithRestrictions } from '../../supervision/carried-restrictions';
import { cabs } from '../../unit/cabs';
import { area } from './area';
import { magnets } from './magnets';
import { rackPlace } from './rack-place';
import { boundaries } from './system-boundaries';

export function faceActiveCab(): void {
  const isTurn = cabs.active != position.cab;
  // Magnets speak for the direction that the train faced when it met them.
  if (isTurn) magnets.close();
  faceWithRestrictions(cabs.active);
  if (!isTurn) return;
  rackPlace.turn();
  area.turn();
  boundaries.turn();
}

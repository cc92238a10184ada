// The last relevant balise groups: the reference of the position, and those before it that an RBC may refer to
// (SUBSET-026 3.6.2.2, 3.6.4).
import { TABLE_HEAD_BYTES, Table, copy } from '../../../io/memory';
import { Passing } from '../../../io/telegram';
import { BaliseGroup } from '../../../odometry/balise-group';
import { OdometerFix } from '../../../odometry/fix';
import { position } from '../../../odometry/position';
import { restrictions } from '../../../supervision/restrictions';
import { authority } from './authority';

const CAPACITY = 8;

@unmanaged
export class PassedGroup extends OdometerFix {
  locationMm: i64;
  id: i32;
  doubtMm: i32;
  /** How a train that runs forwards passes it. */
  direction: Passing;
  private padding: i32;

  /** Makes it the reference of the position. */
  anchor(): void {
    position.refer(this.id, this, this.locationMm, this.doubtMm);
    restrictions.touch();
    authority.touch();
  }
}

/** The newest is the last. */
export const passedGroups = Table.over<PassedGroup>(
  memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<PassedGroup>(), 8), CAPACITY);

export function passGroup(group: BaliseGroup, direction: Passing, locationMm: i64, doubtMm: i32): void {
  if (passedGroups.isFull) passedGroups.remove(0);
  const passed = passedGroups.append();
  copy<OdometerFix>(passed, group.fix);
  passed.id = group.id;
  passed.direction = direction;
  passed.locationMm = locationMm;
  passed.doubtMm = doubtMm + group.fixDoubtMm;
  passed.anchor();
}

/** Its latest place in the table, or -1. */
export function findPassedGroup(id: i32): i32 {
  let index = passedGroups.count - 1;
  while (index >= 0 && passedGroups.at(index).id != id) index--;
  return index;
}

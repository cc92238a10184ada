// Groups, loops and packets alone, for tests that feed them whole frames. The test sets the odometer itself.
import { groups } from '../../assembly/odometry/group-reader';
import { INPUT_ADDRESS } from '../../assembly/io/input';
import { receiveLoop } from '../../assembly/io/loop';
import { packets } from '../../assembly/io/packets';
import { Passing } from '../../assembly/io/telegram';
import { odometer } from '../../assembly/odometry/odometer';

let fault = 0;

export function inputAddress(): usize { return INPUT_ADDRESS; }
export function lastFault(): i32 { return fault; }
export function nextPacket(): i32 { return packets.next() ? packets.id : -1; }

export function beginCycle(antenna: i32, distanceMm: i32): void {
  odometer.now.distanceMm = distanceMm;
  groups.beginCycle(antenna);
}

export function nextGroup(): i32 {
  const group = groups.next();
  if (group == null) return -1;
  fault = group.fault;
  packets.openGroup(group, group.direction);
  return group.id;
}

export function loop(antenna: i32): i32 {
  const telegram = receiveLoop(antenna);
  if (telegram == null) return -1;
  fault = <i32>telegram.isMalformed + 2 * <i32>telegram.isDefault;
  packets.openLoop(telegram, Passing.Nominal);
  return telegram.id;
}

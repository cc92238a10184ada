// The bench as a ZBMS unit in FS, and track messages made without a telegram.
import { Cab, Mode } from '../../../assembly/generated/frames';
import { ZBMS_SETTINGS_BYTES } from '../../../assembly/generated/zbms';
import { position } from '../../../assembly/odometry/position';
import { authority } from '../../../assembly/systems/zbms/authority';
import { linking } from '../../../assembly/systems/zbms/linking';
import { towardsA, towardsB } from '../../../assembly/systems/zbms/loops';
import { reduced } from '../../../assembly/systems/zbms/reduced';
import { settings } from '../../../assembly/systems/zbms/settings';
import { shunting } from '../../../assembly/systems/zbms/shunting';
import { Item, ItemKind, gradientItems, items, message } from '../../../assembly/systems/zbms/track-message';
import { unit } from '../../../assembly/systems/zbms/unit';
import { cabs } from '../../../assembly/unit/cabs';
import { forceMode, powerOn } from './bench';

export const UNKNOWN_PPM = -50_000;

export function powerOnZbms(): void {
  powerOn();
  unit.forget();
  memory.fill(changetype<usize>(settings), 0, ZBMS_SETTINGS_BYTES);
  settings.unknownGradientPpm = UNKNOWN_PPM;
  settings.permittedLeadMs = 4000;
  settings.approachWarningMmS = 400;
  settings.approachEmergencyMmS = 800;
  settings.rackWarningPermille = 30;
  settings.rackEmergencyPermille = 50;
  forceMode(Mode.FS);
  cabs.active = position.cab = Cab.A;
  authority.drop();
  linking.forget();
  shunting.forget();
  reduced.forget();
  towardsA.restore(0);
  towardsB.restore(0);
  message.clear(0);
}

export function addItem(kind: ItemKind, distanceMm: i32, lengthMm: i32, value: i32): Item {
  const item = items.append();
  item.kind = <u16>kind;
  item.distanceMm = distanceMm;
  item.lengthMm = lengthMm;
  item.value = value;
  return item;
}

export function addGradient(distanceMm: i32, lengthMm: i32, ppm: i32): void {
  const item = gradientItems.append();
  item.distanceMm = distanceMm;
  item.lengthMm = lengthMm;
  item.value = ppm;
}

/** Begins a message with a signal at stop this far ahead, 40 m of overlap and this approach speed. */
export function describeSignal(authorityMm: i32, approachMmS: i32): void {
  message.clear(0);
  message.hasAuthority = message.endsAtSignal = true;
  message.authorityMm = authorityMm;
  message.overlapMm = 40_000;
  message.approachMmS = approachMmS;
}

// This project's open layout of packet 44 with NID_XUSER = 3 (14.1), described in docs/packet-44.md. The layout of real
// ZBMS balises is licensed and not public (5, 14.1.3): whoever holds that licence replaces this one file.
import { Reason } from '../../generated/events';
import { ZbmsReason } from '../../generated/zbms';
import { BitReader } from '../../io/bits';
import { openPayload, payload, payloadVersion } from '../../io/open-payload';
import { larger } from '../../odometry/compact';
import { settings } from './settings';
import { Item, ItemKind, PayloadType, ReleaseKind, SwitchAction, gradientItems, items, message } from './track-message';

const FIRST_TAG = 0xb51;
const LATEST_VERSION = 2;

let isMalformed = false;

function metres(bitCount: i32): i32 {
  return payload.read(bitCount) * 1000;
}

/** Steps of 0.5 km/h, rounded down to mm/s. */
function speed(bitCount: i32): i32 {
  return (payload.read(bitCount) * 1250) / 9;
}

/** Of `count` speeds, the one for a category. */
function speedOfCategory(category: i32, count: i32, bitCount: i32): i32 {
  payload.skip(category * bitCount);
  const speedMmS = speed(bitCount);
  payload.skip((count - 1 - category) * bitCount);
  return speedMmS;
}

function addItem(kind: ItemKind, distanceMm: i32, lengthMm: i32): Item {
  if (items.isFull) {
    isMalformed = true;
    items.count--;
  }
  const item = items.append();
  item.kind = <u16>kind;
  item.distanceMm = distanceMm;
  item.lengthMm = lengthMm;
  return item;
}

function readAuthority(): void {
  if (message.hasAuthority) isMalformed = true;
  message.hasAuthority = true;
  message.authorityMm = metres(15);
  message.endsAtSignal = payload.readFlag();
  if (!message.endsAtSignal) {
    message.targetMmS = speed(9);
    return;
  }
  message.overlapMm = metres(9);
  message.approachMmS = speed(7);
  message.release = payload.read(2);
  if (message.release != ReleaseKind.None) message.releaseZoneMm = metres(11);
  if (message.release == ReleaseKind.Manual) message.releaseMmS = speed(7);
}

function readSpeeds(): void {
  let fromMm = -metres(12);
  for (let count = payload.read(4); count > 0; count--) {
    const item = addItem(ItemKind.Speed, fromMm, metres(13));
    item.flag = !payload.readFlag();
    item.value = payload.readFlag() ? speedOfCategory(settings.trainCategory, 4, 9) : speed(9);
    fromMm += item.lengthMm;
  }
  message.speedsEndMm = fromMm;
  for (let count = payload.read(3); count > 0; count--) {
    const distanceMm = payload.readSigned(16) * 1000;
    addItem(ItemKind.Rack, distanceMm, metres(15)).value = speedOfCategory(settings.rackCategory, 3, 7);
  }
  for (let count = payload.read(2); count > 0; count--) {
    const distanceMm = metres(15);
    addItem(ItemKind.FaultyCrossing, distanceMm, metres(8)).value = speed(7);
  }
}

function readGradients(): void {
  let fromMm = -metres(12);
  const unitPpm = payload.readFlag() ? 1000 : 500;
  const count = payload.read(5);
  if (gradientItems.count + count > gradientItems.capacity) isMalformed = true;
  for (let index = 0; index < count && !isMalformed; index++) {
    const item = gradientItems.extend();
    const lengthAndGradient = inline.always(payload.read(11 + 10));
    item.distanceMm = fromMm;
    item.lengthMm = (lengthAndGradient >> 10) * 1000;
    item.value = ((lengthAndGradient << 22) >> 22) * unitPpm;
    fromMm += item.lengthMm;
  }
}

function readLink(): void {
  message.hasLink = true;
  message.linkMm = metres(15);
  const country = payload.readFlag() ? payload.read(10) << 14 : message.country;
  message.linkGroup = country | payload.read(14);
  message.linkDirection = payload.read(1);
  message.linkReaction = payload.read(1);
  message.linkToleranceMm = metres(6);
}

function readLoops(): void {
  for (let count = payload.read(2); count > 0; count--) {
    const id = message.country | payload.read(14);
    const isForThisDirection = payload.readFlag();
    const distanceMm = payload.readSigned(16) * 1000;
    const item = addItem(ItemKind.Loop, distanceMm, metres(11));
    item.value = id;
    item.flag = isForThisDirection;
  }
}

function readOrders(): void {
  message.area = payload.read(2);
  message.regime = payload.read(2);
  message.stopsShunting = payload.readFlag();
  message.warnsOfRestriction = payload.readFlag();
  if (payload.readFlag()) message.speedCheckMmS = larger(speed(9), 1);
  if (payload.readFlag()) addItem(ItemKind.LoopEnd, 0, 0).value = message.country | payload.read(14);
  for (let count = payload.read(3); count > 0; count--) {
    const item = addItem(ItemKind.Switch, metres(12), 0);
    item.value = payload.read(2);
    if (item.value > SwitchAction.Off2) isMalformed = true;
  }
  for (let count = payload.read(2); count > 0; count--) {
    const item = addItem(ItemKind.Boundary, metres(15), 0);
    item.flag = payload.readFlag();
    if (!item.flag) item.value = payload.read(4);
  }
}

function readAdditions(): void {
  message.signalKind = payload.read(2);
  message.rackFallsBothWays = payload.readFlag();
  if (!payload.readFlag()) return;
  const distanceMm = metres(15);
  addItem(ItemKind.Auxiliary, distanceMm, metres(15)).value = speed(7);
}

/** Adds one packet to `message`. `packet` stands after NID_XUSER. Returns what is wrong with it, if anything. */
export function readPacket44(packet: BitReader): i32 {
  const check = openPayload(packet, FIRST_TAG, LATEST_VERSION);
  if (check < 0) return ZbmsReason.ForeignTelegram;
  const type = payload.read(3);
  isMalformed = type < PayloadType.Basic || type > PayloadType.Repositioning;
  message.types |= 1 << type;
  message.check ^= check;
  message.toleranceMm = larger(message.toleranceMm, metres(6));

  const hasAspect = type == PayloadType.Basic || type == PayloadType.Infill;
  const hasLineData = hasAspect || type == PayloadType.Repositioning;
  const hasLoops = type != PayloadType.Odometry && type != PayloadType.Infill;
  if (hasAspect) {
    const aspect = payload.read(2);
    if (aspect != 0 && message.aspect != 0) isMalformed = true;
    message.aspect |= aspect;
  }
  if (type == PayloadType.Basic && payload.readFlag()) readOrders();
  if (hasLineData && payload.readFlag()) {
    readAuthority();
    readSpeeds();
  }
  if (hasLineData && payload.readFlag()) readGradients();
  if (hasLoops) readLoops();
  if (payload.readFlag()) readLink();
  if (payloadVersion >= 2) readAdditions();
  return isMalformed || payload.hasOverrun || payload.remainingBits != 0 ? Reason.TelegramMalformed : Reason.None;
}

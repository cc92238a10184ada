// The ETCS unit, with a way to hand it one packet and to look at what it has stored.
import { Level } from '../../assembly/generated/etcs';
import { BALISE_BYTES, Balise } from '../../assembly/io/balise';
import { BitReader } from '../../assembly/io/bits';
import { INPUT_ADDRESS } from '../../assembly/io/input';
import { links } from '../../assembly/odometry/linking';
import { gradientRows } from '../../assembly/supervision/gradients';
import { restrictionRows } from '../../assembly/supervision/restrictions';
import { Sender, incoming } from '../../assembly/systems/etcs/language/incoming';
import { message, reference } from '../../assembly/systems/etcs/messages/message';
import { requestMode } from '../../assembly/systems/etcs/mission/modes';
import { Request } from '../../assembly/systems/etcs/mission/requests';
import { reports } from '../../assembly/systems/etcs/radio/reports';
import { sessionOn, sessions } from '../../assembly/systems/etcs/radio/sessions';
import { offered } from '../../assembly/systems/etcs/track/authority';
import { levels } from '../../assembly/systems/etcs/track/levels';
import { national } from '../../assembly/systems/etcs/train/national-values';
import { onboard } from '../../assembly/systems/etcs/train/onboard';
import { trainData } from '../../assembly/systems/etcs/train/train-data';
import { EtcsUnit, unit } from '../../assembly/systems/etcs/unit';
import { runCycle } from '../../assembly/unit/cycle';

const reader = changetype<BitReader>(memory.data(offsetof<BitReader>()));
const balise = changetype<Balise>(memory.data(BALISE_BYTES, 4));
const VALUES = memory.data(512 * 8, 8);
let count = 0;

export function inputFrame(): usize { return INPUT_ADDRESS; }
export function values(): usize { return VALUES; }
export function step(): i32 { return runCycle<EtcsUnit>(unit); }

function put(value: i64): void {
  store<i64>(VALUES + <usize>(count++) * 8, value);
}

function putStored(id: i32): void {
  for (let index = 0; index < links.count; index++) {
    const link = links.at(index);
    put(link.locationMm); put(link.group); put(link.direction); put(link.reaction); put(link.toleranceMm);
  }
  for (let index = 1; index < gradientRows.count; index++) {
    put(gradientRows.at(index).fromMm); put(gradientRows.at(index).ppm);
  }
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.at(index);
    put(row.fromMm); put(row.toMm); put(row.permittedMmS); put(row.includesLength); put(row.id);
  }
  if (id == 15) { put(offered.endMm); put(offered.endMmS); put(offered.dangerPointMm); put(offered.releaseMmS); }
  if (id == 41) { put(onboard.level); put(levels.ordered); }
  if (id == 46) put(onboard.level);
  if (id == 42) { put(sessionOn(0).rbc); put(sessionOn(0).numberHigh); put(sessionOn(0).numberLow); }
  if (id == 45) put(sessions.network);
  if (id == 57) { put(reports.requestLeadMs); put(reports.requestCycleMs); }
  if (id == 58) { put(reports.cycleMs); put(reports.cycleMm); put(reports.reportsEachGroup); }
  if (id == 137) put(onboard.tripReason != 0);
  if (id != 3) return;
  put(national.shuntingMmS); put(national.staffResponsibleMmS); put(national.onSightMmS); put(national.unfittedMmS);
  put(national.releaseMmS); put(national.rollAwayMm); put(national.allowsServiceToTargets);
  put(national.releasesEmergencyEarly); put(national.overrideEntryMmS); put(national.overrideMmS);
  put(national.overrideMm); put(national.overrideMs); put(national.postTripMm); put(national.contactReaction);
  put(national.contactMs); put(national.allowsDriverIdWhileRunning); put(national.staffResponsibleMm);
}

/** The packet is at the start of the input frame. Returns the number of values, or -1 if it is refused. */
export function takePacket(level: Level, country: i32): i32 {
  requestMode(Request.StartInSr, 0);
  onboard.level = level;
  trainData.isValid = true;
  reader.open(INPUT_ADDRESS, 0, 8192);
  const id = reader.read(8);
  reader.skip(2);
  reader.open(INPUT_ADDRESS, 23, reader.read(13));
  message.begin(Sender.Rbc, 16, country, 0);
  message.add(id, reader);
  if (!incoming.isValid) return -1;
  reference.setExactly(0);
  message.hasReference = true;
  message.apply();
  count = 0;
  putStored(id);
  return count;
}

/** The user bits of a short telegram are at the start of the input frame. */
export function takeHeader(): i32 {
  memory.copy(balise.telegram.userBits, INPUT_ADDRESS, 27);
  balise.telegram.bitCount = 210;
  balise.readHeader();
  count = 0;
  put(balise.telegram.version); put(balise.place); put(balise.lastPlace); put(balise.duplicate); put(balise.counter);
  put(balise.groupId >> 14); put(balise.groupId & 0x3fff); put(balise.isLinked);
  return count;
}

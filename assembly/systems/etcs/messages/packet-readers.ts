// Which function reads which packet (SUBSET-026 7.4.2). catalogue.yaml says what becomes of the others.
import { EtcsReason, RACK_USER } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { FAR_MM } from '../../../supervision/kinematics';
import { restrictions } from '../../../supervision/restrictions';
import { modes } from '../../../unit/mode-machine';
import { withMargins } from '../curves/margins';
import { Handling, packetHandling } from '../language/handling';
import {
  HIGHEST_SPEED_CODE, Sender, bits, incoming, origin, readDistanceMm, readScale, speedOfCode,
} from '../language/incoming';
import { mission } from '../mission/mission';
import { readLoopDistance } from '../mission/loop-distance';
import { reports } from '../radio/reports';
import { sessions } from '../radio/sessions';
import { authority, offered, offeredTimers } from '../track/authority';
import { readBrakingDistances } from '../track/braking-distance';
import { readConditions, readCurrentChange, readTractionChange } from '../track/conditions';
import { covers } from '../track/covers';
import { readCrossing } from '../track/crossings';
import { gradientProfile } from '../track/gradient-profile';
import { shuntingGroups, staffResponsibleGroups } from '../track/group-list';
import { levels } from '../track/levels';
import { linking } from '../track/linking';
import { loopWatch } from '../track/loop-watch';
import { modeProfile } from '../track/mode-profile';
import { overriding } from '../track/override';
import { reversing } from '../track/reversing';
import { EtcsSource } from '../track/sources';
import {
  readAxleLoadProfile, readStaticSpeeds, readTemporaryRestriction, readTemporaryRevocation,
} from '../track/speed-profiles';
import { readSuitability } from '../track/suitability';
import { readText } from '../track/texts';
import { adhesion } from '../train/adhesion';
import { nationalChanges } from '../train/national-values';
import { stopForUnsupported } from './track-faults';

/** NID_PACKET */
export const enum Packet {
  CoverMarker = 0, NationalValues = 3, Linking = 5, CoverOrder = 6, Level1Authority = 12, LoopDistance = 13,
  Level2Authority = 15, Repositioning = 16, Gradients = 21, StaticSpeeds = 27, TractionChange = 39, CurrentChange = 40,
  LevelOrder = 41, Session = 42, Outside = 44, RadioNetwork = 45, ConditionalLevelOrder = 46, ShuntingGroups = 49,
  AxleLoadSpeeds = 51, BrakingDistances = 52, RequestParameters = 57, ReportParameters = 58,
  StaffResponsibleGroups = 63, Restriction = 65, Revocation = 66, Conditions = 68, Suitability = 70, Adhesion = 71,
  PlainText = 72, FixedText = 76, ModeProfile = 80, Crossing = 88, RbcTransition = 131, DangerForShunting = 132,
  LoopMarker = 134, InfillReference = 136, StopIfInSr = 137, ReversingArea = 138, ReversingSupervision = 139,
  RunningNumber = 140, DefaultGradient = 141, OldCoverMarker = 200, CorrectionFactors = 203, NewConditions = 206,
  NewSuitability = 207, NewTractionChange = 239, DefaultInformation = 254,
}

/** What the message being applied has brought so far. */
@unmanaged
class Received {
  /** The balise group that sent it. */
  group: i32;
  /** That group was announced as one with repositioning. */
  isRepositioning: bool;
  hasAuthority: bool;
  isAuthorityRefused: bool;
}

export const received = changetype<Received>(memory.data(offsetof<Received>()));

function takeAuthority(): void {
  received.hasAuthority = authority.accept();
  received.isAuthorityRefused = !received.hasAuthority;
  if (!received.hasAuthority) return;
  const fromMm = incoming.isInfill ? origin.minMm : -FAR_MM;
  modeProfile.forgetFrom(fromMm);
  restrictions.removeFrom(EtcsSource.Signal, fromMm);
  if (!incoming.isInfill) shuntingGroups.forget();
  reports.noteAuthority();
}

/** V_MAIN holds from its signal until the next one gives another, and zero is a trip order (3.11.6). */
function readLevel1Authority(): void {
  readScale();
  const mainCode = bits.read(7);
  const mainMmS = speedOfCode(mainCode);
  offered.read(offeredTimers);
  if (!incoming.isApplying) return;
  if (mainCode == 0 && !incoming.isInfill) {
    overriding.meetStopOrder(Reason.SignalPassedAtStop, received.group);
    return;
  }
  takeAuthority();
  if (!received.hasAuthority || mainCode == HIGHEST_SPEED_CODE) return;
  restrictions.add(EtcsSource.Signal, origin.minMm, FAR_MM, withMargins(mainMmS), false);
}

function readLevel2Authority(): void {
  readScale();
  offered.read(offeredTimers);
  if (incoming.isApplying) takeAuthority();
}

function readStopOrder(mode: Mode, reason: i32): void {
  const mayPass = bits.readFlag() || (mode == Mode.SR && staffResponsibleGroups.names(received.group));
  if (incoming.isApplying && !mayPass && modes.current == mode) overriding.meetStopOrder(reason, received.group);
}

/** A mode profile and its list of balises count only with their authority. Otherwise they are only checked. */
function readWithAuthority(id: i32): void {
  const isApplying = incoming.isApplying;
  const isShuntingAnswer = id == Packet.ShuntingGroups && incoming.sender == Sender.Rbc && mission.wantsShunting;
  incoming.isApplying = isApplying && (received.hasAuthority || isShuntingAnswer);
  if (id == Packet.ModeProfile) modeProfile.read();
  else shuntingGroups.read();
  incoming.isApplying = isApplying;
}

function readOutsideData(): void {
  if (bits.read(9) == RACK_USER) gradientProfile.readRacks();
  else bits.skip(bits.remainingBits);
}

function readRepositioning(): void {
  readScale();
  const endMm = origin.minMm + readDistanceMm();
  if (incoming.isApplying && received.isRepositioning && !incoming.isInfill) authority.reposition(endMm);
}

/** A packet that the catalogue calls obeyed, but that has no reader, is not passed over either. */
function readOther(id: i32): void {
  bits.skip(bits.remainingBits);
  if (incoming.isApplying && packetHandling(id) != Handling.Harmless) stopForUnsupported(id);
}

export function readPacket(id: i32): void {
  switch (id) {
    case Packet.NationalValues: return nationalChanges.readValues();
    case Packet.CorrectionFactors: return nationalChanges.readCorrections();
    case Packet.Linking: return linking.read();
    case Packet.CoverOrder: return covers.readOrder();
    case Packet.Level1Authority: return readLevel1Authority();
    case Packet.Level2Authority: return readLevel2Authority();
    case Packet.Gradients: return gradientProfile.read();
    case Packet.DefaultGradient: return gradientProfile.readDefault();
    case Packet.StaticSpeeds: return readStaticSpeeds();
    case Packet.AxleLoadSpeeds: return readAxleLoadProfile();
    case Packet.Restriction: return readTemporaryRestriction();
    case Packet.Revocation: return readTemporaryRevocation();
    case Packet.LevelOrder: return levels.readOrder();
    case Packet.ConditionalLevelOrder: return levels.readConditionalOrder();
    case Packet.ModeProfile:
    case Packet.ShuntingGroups: return readWithAuthority(id);
    case Packet.StaffResponsibleGroups: return staffResponsibleGroups.read();
    case Packet.DangerForShunting: return readStopOrder(Mode.SH, EtcsReason.StopIfInSh);
    case Packet.StopIfInSr: return readStopOrder(Mode.SR, EtcsReason.StopIfInSr);
    case Packet.PlainText: return readText(true);
    case Packet.FixedText: return incoming.major == 2 ? readText(false) : readOther(id);
    case Packet.ReversingArea: return reversing.readArea();
    case Packet.ReversingSupervision: return reversing.readSupervision();
    case Packet.LoopMarker: return loopWatch.readMarker();
    case Packet.Session: return sessions.readOrder();
    case Packet.RbcTransition: return sessions.readTransitionOrder();
    case Packet.RadioNetwork: return sessions.readNetwork();
    case Packet.RequestParameters: return reports.readRequestParameters();
    case Packet.ReportParameters: return reports.readReportParameters();
    case Packet.RunningNumber: return mission.readRunningNumber();
    case Packet.Outside: return readOutsideData();
    case Packet.LoopDistance: return readLoopDistance();
    case Packet.Repositioning: return readRepositioning();
    case Packet.Crossing: return readCrossing();
    case Packet.BrakingDistances: return readBrakingDistances();
    case Packet.Adhesion: return adhesion.read();
    case Packet.Suitability:
    case Packet.NewSuitability: return readSuitability(incoming.major == 1 && id == Packet.Suitability);
    case Packet.Conditions:
    case Packet.NewConditions: return readConditions(incoming.major == 1 && id == Packet.Conditions);
    case Packet.TractionChange:
    case Packet.NewTractionChange: return readTractionChange(incoming.major == 1 && id == Packet.TractionChange);
    case Packet.CurrentChange: return readCurrentChange();
    // These three have done their work by the time that the telegrams are a message.
    case Packet.CoverMarker:
    case Packet.OldCoverMarker: return bits.skip(6);
    case Packet.DefaultInformation: return;
    default: return readOther(id);
  }
}

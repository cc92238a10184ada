// Which function reads which packet (SUBSET-026 7.4.2). A packet that is not listed is passed over.
import { EtcsReason, RACK_USER } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { FAR_MM } from '../../../supervision/kinematics';
import { restrictions } from '../../../supervision/restrictions';
import { modes } from '../../../unit/mode-machine';
import { withMargins } from '../curves/margins';
import { HIGHEST_SPEED_CODE, Sender, bits, incoming, origin, readScale, speedOfCode } from '../language/incoming';
import { mission } from '../mission/mission';
import { reports } from '../radio/reports';
import { sessions } from '../radio/sessions';
import { authority, offered, offeredTimers } from '../track/authority';
import { covers } from '../track/covers';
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
import { readText } from '../track/texts';
import { nationalChanges } from '../train/national-values';

/** NID_PACKET */
export const enum Packet {
  NationalValues = 3, Linking = 5, CoverOrder = 6, Level1Authority = 12, Level2Authority = 15, Gradients = 21,
  StaticSpeeds = 27,
  LevelOrder = 41, Session = 42, Outside = 44, RadioNetwork = 45, ConditionalLevelOrder = 46, ShuntingGroups = 49,
  AxleLoadSpeeds = 51, RequestParameters = 57, ReportParameters = 58, StaffResponsibleGroups = 63, Restriction = 65,
  Revocation = 66, PlainText = 72, FixedText = 76, ModeProfile = 80, RbcTransition = 131, DangerForShunting = 132,
  LoopMarker = 134, InfillReference = 136, StopIfInSr = 137, ReversingArea = 138, ReversingSupervision = 139,
  RunningNumber = 140, DefaultGradient = 141, CorrectionFactors = 203,
}

/** What the message being applied has brought so far. */
@unmanaged
class Received {
  /** The balise group that sent it. */
  group: i32;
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
    case Packet.PlainText:
    case Packet.FixedText: return readText(id == Packet.PlainText);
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
    default: return bits.skip(bits.remainingBits);
  }
}

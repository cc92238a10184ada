// The message for the driver's display.
import { ETCS_DISPLAY_BYTES, ETCS_TRAIN_DATA_BYTES, EtcsDisplay, EtcsFlag, Prompt } from '../../../generated/etcs';
import { Cab, Mode, OutputMessage } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { zero } from '../../../io/memory';
import { appendMessage, outputRoomBytes } from '../../../io/output';
import { position } from '../../../odometry/position';
import { cabs } from '../../../unit/cabs';
import { modes } from '../../../unit/mode-machine';
import { mission, trainRunningNumber } from '../mission/mission';
import { modeTerms } from '../mission/mode-terms';
import { sessions } from '../radio/sessions';
import { transitionBuffer } from '../radio/transition-buffer';
import { authority } from '../track/authority';
import { sendConditions } from '../track/conditions';
import { earlyData } from '../track/early-data';
import { OFFERED_LEVELS, levels } from '../track/levels';
import { overriding } from '../track/override';
import { reversing } from '../track/reversing';
import { showText } from '../track/texts';
import { zoneWatch } from '../track/zone-watch';
import { adhesion } from '../train/adhesion';
import { onboard } from '../train/onboard';
import { inForce, proposal, trainData } from '../train/train-data';
import { fixedText, nonLeadingText, unsuitableText, wording, writeText } from '../train/wording';
import { SUITABILITY, ZoneKind } from '../train/zones';
import { pendingAcknowledgement } from './acknowledgements';
import { desk } from './desk';
import { shownSpeeds } from './shown-speeds';

const PERIOD_MS = 200;

function flag(bit: EtcsFlag, isSet: bool): i32 {
  return isSet ? bit : 0;
}

function notice(): string {
  const kinds = zoneWatch.shownKinds;
  if (desk.showsNonLeadingNotice) return nonLeadingText();
  if (kinds & SUITABILITY) return unsuitableText((kinds & ZoneKind.Gauge) != 0, (kinds & ZoneKind.Traction) != 0);
  return kinds & ZoneKind.Crossing ? fixedText(0) : '';
}

function showState(shown: EtcsDisplay): void {
  shown.level = onboard.level;
  shown.announcedLevel = levels.announced;
  shown.offeredLevels = OFFERED_LEVELS;
  shown.reason = onboard.shownReason;
  shown.language = wording.language;
  shown.orientation = mission.hasOrientation ? position.cab : Cab.None;
  shown.pantograph = trainData.parameters.pantograph;
  shown.sessions = sessions.establishedCount;
  shown.flags =
    flag(EtcsFlag.Override, overriding.isActive) |
    flag(EtcsFlag.MayReverse, reversing.isPossible) |
    flag(EtcsFlag.EmergencyStop, authority.emergencyStops != 0) |
    flag(EtcsFlag.ForeignParameters, trainData.isAbroad) |
    flag(EtcsFlag.EddyCurrentBrake, trainData.parameters.allowsEddyCurrentBrake != 0) |
    flag(EtcsFlag.AuthorityAhead, transitionBuffer.hasAuthority || earlyData.hasAuthority) |
    flag(EtcsFlag.Slippery, adhesion.isSlipperyHere) |
    flag(EtcsFlag.OpenCrossing, (zoneWatch.shownKinds & ZoneKind.Crossing) != 0) |
    flag(EtcsFlag.UnsuitableRoute, (zoneWatch.shownKinds & SUITABILITY) != 0) |
    flag(EtcsFlag.ImportantText, showText(shown.textAddress));
  writeText(shown.noticeAddress, notice());
}

function showEntries(shown: EtcsDisplay): void {
  shown.prompt = cabs.active == Cab.None ? Prompt.None : mission.prompt;
  shown.acknowledgement = pendingAcknowledgement();
  shown.offeredMode = modeTerms.offered;
  shown.runningNumber = trainRunningNumber();
  shown.driverId = mission.driverId;
  const isConfirmed = trainData.isValid && !trainData.isProposing;
  if (isConfirmed) shown.flags |= EtcsFlag.TrainDataValid;
  const data = isConfirmed ? inForce : proposal;
  memory.copy(changetype<usize>(shown.trainData), changetype<usize>(data), ETCS_TRAIN_DATA_BYTES);
}

@unmanaged
class Display {
  private dueMs: i64;
  private shownMode: Mode;
  private hasSentConditions: bool;

  powerOn(): void {
    zero<Display>(this);
  }

  refreshNow(): void {
    this.dueMs = 0;
  }

  writeOutputs(): void {
    if ((clock.nowMs < this.dueMs && modes.current == this.shownMode) || outputRoomBytes() < ETCS_DISPLAY_BYTES) return;
    this.dueMs = clock.nowMs + PERIOD_MS;
    this.shownMode = modes.current;
    const shown = changetype<EtcsDisplay>(appendMessage(OutputMessage.EtcsDisplay, 0, ETCS_DISPLAY_BYTES));
    showState(shown);
    showEntries(shown);
    shownSpeeds.show(shown);
    this.hasSentConditions = sendConditions(this.hasSentConditions);
  }
}

export const display = changetype<Display>(memory.data(offsetof<Display>(), 8));

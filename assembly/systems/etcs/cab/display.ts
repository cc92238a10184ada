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
import { OFFERED_LEVELS, levels } from '../track/levels';
import { overriding } from '../track/override';
import { reversing } from '../track/reversing';
import { showText } from '../track/texts';
import { onboard } from '../train/onboard';
import { inForce, proposal, trainData } from '../train/train-data';
import { nonLeadingText, wording, writeText } from '../train/wording';
import { pendingAcknowledgement } from './acknowledgements';
import { desk } from './desk';
import { shownSpeeds } from './shown-speeds';

const PERIOD_MS = 200;

function flag(bit: EtcsFlag, isSet: bool): i32 {
  return isSet ? bit : 0;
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
    flag(EtcsFlag.AuthorityAhead, transitionBuffer.hasAuthority) |
    flag(EtcsFlag.ImportantText, showText(shown.textAddress));
  if (desk.showsNonLeadingNotice) writeText(shown.noticeAddress, nonLeadingText());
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

  refreshNow(): void {
    zero<Display>(this);
  }

  writeOutputs(): void {
    if ((clock.nowMs < this.dueMs && modes.current == this.shownMode) || outputRoomBytes() < ETCS_DISPLAY_BYTES) return;
    this.dueMs = clock.nowMs + PERIOD_MS;
    this.shownMode = modes.current;
    const shown = changetype<EtcsDisplay>(appendMessage(OutputMessage.EtcsDisplay, 0, ETCS_DISPLAY_BYTES));
    showState(shown);
    showEntries(shown);
    shownSpeeds.show(shown);
  }
}

export const display = changetype<Display>(memory.data(offsetof<Display>(), 8));
